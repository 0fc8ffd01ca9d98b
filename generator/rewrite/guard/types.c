#include "rewrite/guard/types.h"

#include "rewrite/guard/condition.h"
#include "rewrite/source/declarations.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const File *file;
    const Tree *tree;
    SourceRange site;
    SourceRange
        own; /* the nest or the helper, whose own declarations are among the tokens checked */
    Text *guard;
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

static bool add_name(const Writer *writer, Text *text, CXCursor declaration)
{
    char *name = declaration.kind == CXCursor_FieldDecl ? cursor_name(declaration)
                                                        : cursor_full_name(declaration);
    const bool is_global = declaration.kind != CXCursor_FieldDecl && cursor_is_global(declaration);
    text_add(text, "%s%s", writer->file->unit.is_cpp && is_global ? "::" : "", name);
    free(name);
    return true;
}

static bool add_sample(const Writer *writer, Text *text, CXCursor cursor);

static bool add_owner(const Writer *writer, Text *text, CXCursor member)
{
    CXCursor owner = cursor_child(member, 0);
    if (!clang_isExpression(owner.kind) || cursor_bare(owner).kind == CXCursor_CXXThisExpr) {
        text_add(text, "this->");
        return true;
    }
    const bool ok = add_sample(writer, text, owner);
    text_add(text, type_of(owner).kind == CXType_Record ? "." : "->");
    return ok;
}

/* Writes an expression of the same type that is valid before the nest: `p[0].x` for `p[i].x`. Gives
 * false if it needs a name of the nest's own. */
static bool add_sample(const Writer *writer, Text *text, CXCursor cursor)
{
    cursor = cursor_bare(cursor);
    CXCursor declaration = clang_getCursorReferenced(cursor);
    if (cursor_is_element(cursor)) {
        const bool ok = add_sample(
            writer, text, cursor_child(cursor, is_number(type_of(cursor_child(cursor, 0)))));
        text_add(text, "[0]");
        return ok;
    }
    if (cursor.kind == CXCursor_MemberRefExpr)
        return add_owner(writer, text, cursor) && add_name(writer, text, declaration);
    return cursor.kind == CXCursor_DeclRefExpr &&
           !range_holds(writer->own,
                        unit_span(&writer->file->unit, clang_getCursorExtent(declaration))) &&
           add_name(writer, text, declaration);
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
static void add_number_condition(const Writer *writer, const char *sample, CXType type, int width)
{
    char *name = string_from_clang(clang_getTypeSpelling(clang_getUnqualifiedType(type)));
    condition_add(writer->guard, PREFIX_MARK "HAS_TYPE(%s%s, %s)", width > 0 ? "+" : "", sample,
                  width > 0 && width < (int)sizeof(int) * CHAR_BIT ? "int"
                  : type.kind == CXType_Bool                       ? PREFIX_MARK "bool"
                                                                   : name);
    free(name);
}

/* Checks the type all the way down to its numbers. A parameter may look like an array and be a
 * pointer, so that difference is checked only `within` something else. */
static void add_conditions(const Writer *writer, const char *sample, CXType type, bool within)
{
    type = clang_getCanonicalType(type);
    CXType inner = type_inside(type);
    if (is_number(type))
        add_number_condition(writer, sample, type, 0);
    if (!is_number(inner) && type_inside(inner).kind == CXType_Invalid)
        return;
    if (within)
        condition_add(writer->guard, "%s" PREFIX_MARK "IS_ARRAY(%s)", is_array(type) ? "" : "!",
                      sample);
    char *element = string_format("%s[0]", sample);
    add_conditions(writer, element, inner, true);
    free(element);
}

static void add_type_name(const Writer *writer, CXCursor cursor)
{
    Text name = {0};
    add_typedef(writer, cursor, &name);
    char *sample =
        string_format(is_number(type_of(cursor)) ? "%s" : "(*(%s *)0)", text_string(&name));
    add_conditions(writer, sample, type_of(cursor), true);
    free(sample);
    text_free(&name);
}

/* In C, a function that no header declares gives an int. */
static void add_library_call(const Writer *writer, CXCursor call)
{
    CXCursor function = cursor_named(cursor_child(call, 0));
    char *name = cursor_name(function);
    Text sample = {0};
    text_add(&sample, "%s(", name);
    for (int i = 0; i < clang_Cursor_getNumArguments(call); i++)
        text_add(&sample, i ? ", 0" : "0");
    text_add(&sample, ")");
    if (!writer->file->unit.is_cpp && *name != '_' &&
        clang_Cursor_isNull(clang_getCursorDefinition(function)))
        add_conditions(writer, text_string(&sample), type_of(call), false);
    text_free(&sample);
    free(name);
}

static void add_named(const Writer *writer, CXCursor cursor)
{
    Text sample = {0};
    const int width = clang_getFieldDeclBitWidth(clang_getCursorReferenced(cursor));
    const bool has_sample = add_sample(writer, &sample, cursor);
    if (has_sample && width > 0)
        add_number_condition(writer, text_string(&sample), type_of(cursor), width);
    else if (has_sample)
        add_conditions(writer, text_string(&sample), type_of(cursor),
                       cursor.kind == CXCursor_MemberRefExpr);
    text_free(&sample);
}

static void add_for_code(const Writer *writer, CXCursor cursor)
{
    if (tree_leaves_out(writer->tree, cursor))
        return;
    if (cursor.kind == CXCursor_TypeRef)
        add_type_name(writer, cursor);
    else if (cursor.kind == CXCursor_CallExpr)
        add_library_call(writer, cursor);
    else if (cursor.kind == CXCursor_DeclRefExpr || cursor.kind == CXCursor_MemberRefExpr)
        add_named(writer, cursor);
    Cursors parts = cursor_children(cursor);
    for (size_t i = 0; i < parts.count; i++)
        add_for_code(writer, parts.at[i]);
    free(parts.at);
}

/* The tree has the members that were reached through the nest's own pointers, and the names from
 * the statements before it. */
static void add_for_node(const Writer *writer, const Node *node)
{
    if ((node->kind != NODE_VARIABLE && node->kind != NODE_MEMBER) || !node_is_invariant(node))
        return;
    char *sample = node_text(node);
    if (!node->is_bit_field)
        add_conditions(writer, sample, node->declared, node->kind == NODE_MEMBER);
    free(sample);
}

void guard_types(const File *file, const Nest *nest, const Tree *tree, SourceRange site,
                 Text *guard)
{
    Writer writer = {file, tree, site, site, guard};
    for (size_t i = nest->first; i < nest->last; i++)
        add_for_code(&writer, nest->siblings.at[i]);
    for (size_t i = 0; i < tree->helpers.count; i++) {
        writer.own = macros_widen(&file->macros, tree->helpers.at[i]);
        add_for_code(&writer, tree->helpers.at[i]);
    }
    for (size_t i = 0; i < tree->node_count; i++)
        add_for_node(&writer, tree->node[i]);
}

void guard_integer_ranges(const Tree *tree, Text *guard)
{
    for (size_t i = 0; i < tree->node_count; i++) {
        CType type = tree->node[i]->type;
        if (type.class != CLASS_INTEGER || type.bits <= 1)
            continue;
        if (strcmp(type.name, "char") == 0)
            condition_add(guard, "(char)-1 %s 0", type.is_signed ? "<" : ">");
        else
            condition_add(guard, "sizeof(%s) == %d", type.name, type.bits / CHAR_BIT);
    }
}
