/* Conveniences on libclang's cursors. */
#ifndef REWRITE_SOURCE_CURSOR_H
#define REWRITE_SOURCE_CURSOR_H

#include <clang-c/Index.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    CXCursor *at;
    size_t count;
} Cursors;

/* The caller frees `at`. */
Cursors cursor_children(CXCursor cursor);

size_t cursor_child_count(CXCursor cursor);

/* The null cursor if there is none. */
CXCursor cursor_child(CXCursor cursor, size_t index);

/* Each takes the string, and the caller frees the result. */
char *string_from_clang(CXString string);
char *cursor_name(CXCursor cursor);

/* Where it is written, or where the macro that holds it is used. */
unsigned cursor_line(CXCursor cursor);

bool cursor_is_implicit_cast(CXCursor cursor);

/* The expression inside any parentheses and implicit casts. */
CXCursor cursor_bare(CXCursor cursor);

/* The statement inside any loop hints. */
CXCursor cursor_without_hints(CXCursor cursor);

bool cursor_is_operator(CXCursor cursor, enum CXBinaryOperatorKind kind);

/* Whether it is `++` or `--`. */
bool cursor_is_step(CXCursor cursor);

/* Whether it is one of those, `=`, or `+=` or its like. Its first child is then what it changes. */
bool cursor_is_assignment(CXCursor cursor);

/* Whether it is an assignment or a call. This is a test for cursor_any. */
bool cursor_has_effect(CXCursor cursor, void *unused);

/* Whether it is `p[i]` or `*p`, in any parentheses. */
bool cursor_is_element(CXCursor cursor);

/* Whether both are one piece of code. Cursors for it differ by how they were reached. */
bool cursors_are_same(CXCursor a, CXCursor b);

/* Whether anything in it names the declaration, or assigns to it. */
bool cursor_mentions(CXCursor cursor, CXCursor declaration);
bool cursor_assigns(CXCursor cursor, CXCursor declaration);

/* The declaration that an expression merely names, or the null cursor. */
CXCursor cursor_named(CXCursor expression);

/* Whether the expression is an integer constant that fits. */
bool cursor_integer(CXCursor expression, int64_t *value);

/* Whether `test` holds for the cursor or for anything inside it. */
bool cursor_any(CXCursor cursor, bool (*test)(CXCursor cursor, void *context), void *context);

#endif
