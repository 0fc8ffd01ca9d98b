#include "rewrite/read/reader.h"

#include "base/memory.h"

#include <stdlib.h>

/* These bound the work on a nest that is plainly something else. */
enum { LARGEST_TREE = 4000, MOST_NODES = 200000 };

static const struct {
    enum CXTypeKind kind;
    CType type;
} types[] = {
    {CXType_Bool, {CLASS_INTEGER, "_Bool", .bits = 1}},
    {CXType_Char_S, {CLASS_INTEGER, "char", .is_signed = true}},
    {CXType_Char_U, {CLASS_INTEGER, "char", .is_signed = false}},
    {CXType_SChar, {CLASS_INTEGER, "signed char", .is_signed = true}},
    {CXType_UChar, {CLASS_INTEGER, "unsigned char", .is_signed = false}},
    {CXType_Short, {CLASS_INTEGER, "short", .is_signed = true}},
    {CXType_UShort, {CLASS_INTEGER, "unsigned short", .is_signed = false}},
    {CXType_Int, {CLASS_INTEGER, "int", .is_signed = true}},
    {CXType_UInt, {CLASS_INTEGER, "unsigned", .is_signed = false}},
    {CXType_Long, {CLASS_INTEGER, "long", .is_signed = true}},
    {CXType_ULong, {CLASS_INTEGER, "unsigned long", .is_signed = false}},
    {CXType_LongLong, {CLASS_INTEGER, "long long", .is_signed = true}},
    {CXType_ULongLong, {CLASS_INTEGER, "unsigned long long", .is_signed = false}},
    {CXType_Float, {CLASS_REAL, "float", .is_signed = true}},
    {CXType_Double, {CLASS_REAL, "double", .is_signed = true}},
    {CXType_ConstantArray, {.class = CLASS_ARRAY}},
    {CXType_VariableArray, {.class = CLASS_ARRAY}},
    {CXType_IncompleteArray, {.class = CLASS_ARRAY}},
    {CXType_Pointer, {.class = CLASS_POINTER}},
    {CXType_Record, {.class = CLASS_RECORD}},
};

bool read_type(const TreeReader *reader, CXCursor cursor, CType *type)
{
    CXType canonical = clang_getCanonicalType(clang_getCursorType(cursor));
    if (clang_isVolatileQualifiedType(canonical))
        return refuse(reader->refusal, cursor_line(cursor), "it accesses something volatile");
    if (canonical.kind == CXType_Enum)
        canonical = clang_getCanonicalType(
            clang_getEnumDeclIntegerType(clang_getTypeDeclaration(canonical)));
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (types[i].kind == canonical.kind) {
            *type = types[i].type;
            if (type->name && !type->bits)
                type->bits = 8 * (int)clang_Type_getSizeOf(canonical);
            type->extent = clang_getArraySize(canonical);
            return true;
        }
    }
    char *name = string_from_clang(clang_getTypeSpelling(clang_getCursorType(cursor)));
    refusal_set(reader->refusal, cursor_line(cursor),
                "it has a value of type %.200s, and only float, double, integers and plain arrays "
                "are read",
                name);
    free(name);
    return false;
}

const Node *reader_add(const TreeReader *reader, CXCursor at, Node node)
{
    node.line = cursor_line(at);
    const Node *added = tree_add(reader->tree, node);
    if (added->size > LARGEST_TREE || reader->tree->node_count > MOST_NODES)
        refusal_set(reader->refusal, node.line, "it is too large to be one kernel");
    return is_refused(reader->refusal) ? NULL : added;
}

const Node *reader_decline(const TreeReader *reader, CXCursor at, const char *format, ...)
{
    Text reason = {0};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&reason, format, arguments);
    va_end(arguments);
    refusal_set(reader->refusal, cursor_line(at), "%s", text_string(&reason));
    text_free(&reason);
    return NULL;
}

void reader_run_first(TreeReader *reader, const Node *statement)
{
    reader->pending = tree_sequence(reader->tree, reader->pending, statement);
}

void reader_assume(TreeReader *reader, CXCursor at, const Node *condition)
{
    reader_run_first(reader, reader_add(reader, at, (Node){NODE_ASSUME, .child = {condition}}));
}

const Node *reader_with_pending(TreeReader *reader, const Node *statement)
{
    const Node *all = tree_sequence(reader->tree, reader->pending, statement);
    reader->pending = NULL;
    return all;
}

void reader_leave_out(const TreeReader *reader, CXCursor cursor)
{
    Cursors *left_out = &reader->tree->left_out;
    if (!clang_Cursor_isNull(cursor) && !tree_leaves_out(reader->tree, cursor))
        APPEND(left_out->at, left_out->count, cursor);
}

/* The guard gives a variable the value that the tree has for it, so that must not wrap either. */
static const Node *evaluate_last_values(const TreeReader *reader, CXCursor at)
{
    const Node *all = NULL;
    for (size_t i = 0; i < reader->tree->variable_count; i++) {
        const Variable *it = reader->tree->variable[i];
        if (!it->local && it->assigned && variable_has_last_value(it))
            all =
                tree_sequence(reader->tree, all,
                              reader_add(reader, at, (Node){NODE_EVALUATE, .child = {it->value}}));
    }
    return all;
}

bool tree_read(const File *file, const Nest *nest, Tree *tree, Refusal *refusal)
{
    *tree = (Tree){.is_cpp = file->unit.is_cpp, .calls = &file->calls};
    TreeReader reader = {file, nest, tree, .refusal = refusal};
    const CXCursor *first = nest->siblings.at + nest->first;
    const Node *loops = read_statements(&reader, first, nest->last - nest->first);
    tree->root = tree_sequence(tree, loops, evaluate_last_values(&reader, *first));
    return !is_refused(refusal);
}
