/* What the readers of statements, loops, expressions and calls share. They run through the code in
 * order, and keep the value of each integer and pointer as they go. Each function that gives a node
 * gives null once anything has been refused. */
#ifndef REWRITE_READ_READER_H
#define REWRITE_READ_READER_H

#include "rewrite/read/read.h"
#include "rewrite/source/declarations.h"
#include "rewrite/source/statements.h"

typedef struct {
    const File *file;
    const Nest *nest;
    Tree *tree;
    Refusal *refusal;
    const Node *pending; /* statements that the expression being read runs first */
    int nesting, loops;
    int call, calls, open_calls; /* the helper's call that is being read, and counts of them */
    int tests;                   /* of real numbers, so far */
    int comparisons;             /* around the point reached */
    int conditionals;            /* operands around it that may not be evaluated */
    bool may_not_store;          /* it is in a helper whose value is used */
} TreeReader;

/* reader.c */

const Node *reader_add(const TreeReader *reader, CXCursor at, Node node);
PRINTF_LIKE(3)
const Node *reader_decline(const TreeReader *reader, CXCursor at, const char *format, ...);

bool read_type(const TreeReader *reader, CXCursor cursor, CType *type);

/* Adds to the pending statements. */
void reader_run_first(TreeReader *reader, const Node *statement);
void reader_assume(TreeReader *reader, CXCursor at, const Node *condition);

/* Gives the pending statements, and then `statement`, which may be null. */
const Node *reader_with_pending(TreeReader *reader, const Node *statement);

void reader_leave_out(const TreeReader *reader, CXCursor cursor);

/* expression.c */

const Node *read_expression(TreeReader *reader, CXCursor cursor);

/* condition.c */

typedef enum { TRUTH_OPEN, TRUTH_FALSE, TRUTH_TRUE } Truth;

/* What numbers alone tell of a condition. */
Truth truth_of(const Node *condition);

/* `&&`, `||` or `?:`, for which `node` is filled in but for its children. */
const Node *read_conditional(TreeReader *reader, CXCursor cursor, Node node);

/* Requires that a real value that varies is finite and large: above 0, and above `threshold`
 * unless that is null. The code is then read as it runs for such a value. */
void reader_test(TreeReader *reader, CXCursor at, const Node *value, const Node *threshold,
                 bool ignores_sign);

/* Gives `comparison`, or its outcome if it is such a test. */
const Node *settle_comparison(TreeReader *reader, CXCursor at, const Node *comparison);

/* call.c */

const Node *read_call(TreeReader *reader, CXCursor cursor, Node node);

/* A call whose value is not used. */
const Node *read_call_statement(TreeReader *reader, CXCursor cursor);

/* statement.c. For these, null is also a statement that does nothing. */

const Node *read_statement(TreeReader *reader, CXCursor cursor);
const Node *read_statements(TreeReader *reader, const CXCursor *cursor, size_t count);

/* The same for a loop's body, which `continue` may end. */
const Node *read_body(TreeReader *reader, CXCursor cursor);

/* Gives a local variable its first value, which may be null. */
const Node *reader_declare(TreeReader *reader, CXCursor declaration, const Node *value);

/* loop.c */

const Node *read_loop(TreeReader *reader, CXCursor cursor);

/* values.c */

/* The variable that an expression merely names, or null. */
Variable *reader_variable(const TreeReader *reader, CXCursor expression);

/* The value of that variable, which `node` names, at the point reached. It may be unknown. */
const Node *value_now(TreeReader *reader, Node node);

/* Applies ++ or -- to an integer or a pointer, and gives the expression's value. */
const Node *read_step(TreeReader *reader, CXCursor cursor);

/* Gives false if it refuses. */
bool value_set(TreeReader *reader, CXCursor at, Variable *variable, const Node *value);

/* The values of all variables, at some point. The owner frees `of`. */
typedef struct {
    const Node **of;
    size_t count;
} Values;

Values values_save(const Tree *tree);
void values_restore(Tree *tree, const Values *values);

/* Where two ways through the code meet. A value is kept only if both give it. */
void values_merge(Tree *tree, const Values *other);

#endif
