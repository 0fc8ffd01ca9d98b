#include "rewrite/guard/types.h"

#include "rewrite/guard/condition.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const File *file;
    SourceRange site;
    Text *guard;
    Refusal *refusal;
} Writer;

static CXType type_of(CXCursor cursor)
{
    return clang_getCanonicalType(clang_getCursorType(cursor));
}

static bool is_number(CXType type)
{
    return type.kind > CXType_Void && type.kind <= CXType_LongDouble;
}

static bool is_array(CXType type)
{
    return type.kind == CXType_ConstantArray || type.kind == CXType_VariableArray ||
           type.kind == CXType_IncompleteArray;
}

static bool is_element(CXCursor cursor)
{
    return cursor.kind == CXCursor_ArraySubscriptExpr ||
           (cursor.kind == CXCursor_UnaryOperator &&
            clang_getCursorUnaryOperatorKind(cursor) == CXUnaryOperator_Deref);
}

static bool add_name(Text *text, CXCursor cursor)
{
    char *name = cursor_name(cursor);
    text_add(text, "%s", name);
    free(name);
    return true;
}

static bool add_sample(Text *text, CXCursor cursor);

static bool add_child(Text *text, const char *before, CXCursor cursor, size_t index,
                      const char *after)
{
    text_add(text, "%s", before);
    bool ok = add_sample(text, cursor_child(cursor, index));
    text_add(text, "%s", after);
    return ok;
}

static bool add_call(Text *text, CXCursor call)
{
    bool ok = add_child(text, "", call, 0, "(");
    for (int i = 0; i < clang_Cursor_getNumArguments(call); i++)
        text_add(text, i ? ", 0" : "0");
    text_add(text, ")");
    return ok;
}

/* Writes an expression of the same type that is valid before the nest: `A[0][0]` for `A[i][k]`. */
static bool add_sample(Text *text, CXCursor cursor)
{
    cursor = cursor_bare(cursor);
    CXType first = type_of(cursor_child(cursor, 0));
    if (is_element(cursor))
        return add_child(text, "", cursor, is_number(first), "[0]");
    switch (cursor.kind) {
    case CXCursor_DeclRefExpr:
        return add_name(text, cursor);
    case CXCursor_MemberRefExpr:
        return add_child(text, "", cursor, 0, first.kind == CXType_Record ? "." : "->") &&
               add_name(text, cursor);
    case CXCursor_CallExpr:
        return add_call(text, cursor);
    case CXCursor_ConditionalOperator:
        return add_child(text, "(1 ? ", cursor, 1, " : ") && add_child(text, "", cursor, 2, ")");
    case CXCursor_IntegerLiteral:
        text_add(text, "0");
        return true;
    default:
        return false;
    }
}

/* Whether `word` is `name`, or a macro that leads to nothing else. `depth` stops a cycle. */
static bool stands_for(const Writer *writer, const char *word, const char *name, int depth)
{
    const Macro *macro = macro_find(&writer->file->macros, word, writer->site.start);
    if (!macro || depth == 0)
        return strcmp(word, name) == 0;
    char *body = macro_text(&writer->file->macros, macro);
    body[strlen(body) - 1] = '\0';
    bool stands = *body && stands_for(writer, body + 1, name, depth - 1);
    free(body);
    return stands;
}

/* Under other flags a typedef may not exist, while the macro that named it still does. */
static void add_typedef(const Writer *writer, CXCursor cursor, Text *text)
{
    enum { LONGEST_CHAIN = 8 };
    const File *file = writer->file;
    SourceRange span = unit_span(&file->unit, clang_getCursorExtent(cursor));
    char *written = token_text(&file->tokens, token_from(&file->tokens, span.start));
    char *name = cursor_name(cursor);
    text_add(text, "%s", stands_for(writer, written, name, LONGEST_CHAIN) ? written : name);
    free(name);
    free(written);
}

/* A bit-field has no type that `__typeof__` takes, so its promoted value stands for it. */
static void add_number_condition(const Writer *writer, CXCursor cursor, const char *sample)
{
    int width = clang_getFieldDeclBitWidth(clang_getCursorReferenced(cursor));
    char *type =
        string_from_clang(clang_getTypeSpelling(clang_getUnqualifiedType(type_of(cursor))));
    condition_add(writer->guard, PREFIX_MARK "HAS_TYPE(%s%s, %s)", width > 0 ? "+" : "", sample,
                  width > 0 && width < (int)sizeof(int) * CHAR_BIT ? "int" : type);
    free(type);
}

/* Whether a declaration outside the nest decides its type, and the model relies on that type. */
static bool needs_condition(const Writer *writer, CXCursor cursor)
{
    CXType type = type_of(cursor);
    if (is_element(cursor) || cursor.kind == CXCursor_MemberRefExpr)
        return is_number(type) || is_array(type);
    if (cursor.kind != CXCursor_DeclRefExpr)
        return is_number(type) &&
               (cursor.kind == CXCursor_TypeRef || cursor.kind == CXCursor_CallExpr);
    CXSourceRange declaration = clang_getCursorExtent(clang_getCursorReferenced(cursor));
    return is_number(type) &&
           !range_holds(writer->site, unit_span(&writer->file->unit, declaration));
}

/* Gives true if it refuses, which ends the walk. */
static bool add_condition(CXCursor cursor, void *context)
{
    const Writer *writer = context;
    if (!needs_condition(writer, cursor))
        return false;
    Text sample = {0};
    if (cursor.kind == CXCursor_TypeRef)
        add_typedef(writer, cursor, &sample);
    else if (!add_sample(&sample, cursor))
        refusal_set(writer->refusal, cursor_line(cursor),
                    "the guard cannot check this type; name it with a typedef");
    if (is_array(type_of(cursor)))
        condition_add(writer->guard, PREFIX_MARK "IS_ARRAY(%s)", text_string(&sample));
    else
        add_number_condition(writer, cursor, text_string(&sample));
    text_free(&sample);
    return is_refused(writer->refusal);
}

bool guard_types(const File *file, const Nest *nest, SourceRange site, Text *guard,
                 Refusal *refusal)
{
    Writer writer = {file, site, guard, refusal};
    for (size_t i = nest->first; i < nest->last; i++)
        if (cursor_any(nest->siblings.at[i], add_condition, &writer))
            return false;
    return true;
}

void guard_integer_ranges(const Tree *tree, Text *guard)
{
    for (size_t i = 0; i < tree->node_count; i++) {
        CType type = tree->node[i]->type;
        if (type.class != CLASS_INTEGER || !type.name)
            continue;
        if (strcmp(type.name, "char") == 0)
            condition_add(guard, "(char)-1 %s 0", type.is_signed ? "<" : ">");
        else
            condition_add(guard, "sizeof(%s) == %d", type.name, type.bits / CHAR_BIT);
    }
}
