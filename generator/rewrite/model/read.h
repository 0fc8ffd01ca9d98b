/* Turns clang's cursors into a tree, and refuses whatever a tree cannot hold. */
#ifndef REWRITE_MODEL_READ_H
#define REWRITE_MODEL_READ_H

#include "rewrite/model/tree.h"
#include "rewrite/source/site.h"

/* Free the tree either way. */
bool tree_read(const Nest *nest, Tree *tree, Refusal *refusal);

/* The rest is between the readers of statements and of expressions. */
typedef struct {
    Tree *tree;
    Refusal *refusal;
    int nesting, loops;
} ScopReader;

bool read_type(const ScopReader *reader, CXCursor cursor, CType *type);

/* Each gives null once anything has been refused. */
const Node *read_expression(ScopReader *reader, CXCursor cursor);
const Node *reader_add(const ScopReader *reader, CXCursor at, Node node);

#endif
