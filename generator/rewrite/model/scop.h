/* The polyhedral model of a nest: its statements' instances, their order, and what they access. Its
 * parameters are the sizes, and it is right for those that are assumed. */
#ifndef REWRITE_MODEL_SCOP_H
#define REWRITE_MODEL_SCOP_H

#include "rewrite/model/address.h"
#include "rewrite/model/products.h"

/* A matrix, whose elements are [line, position], or a scalar. The model takes different elements to
 * be different words, and the guard checks that. */
typedef struct {
    ArrayKind kind;
    const Node *base; /* what is subscripted, or the scalar itself */
    CType type;
    Polynomial stride;        /* of a flat one, */
    isl_pw_aff *stride_value; /* and as a function of the parameters */
    int64_t extent;           /* of a grid's lines, if the model relies on that */
    isl_set *touched, *written;
} Array;

typedef struct {
    const Node *node;
    Array *array;
    isl_map *element; /* of each instance */
} Access;

/* An assignment, or a test, which writes nothing. */
typedef struct {
    const Node *node, *value;
    const Node *carried; /* in `x = x + y`, the x that is read */
    isl_map *time;       /* of each instance */
    Access write;
    Access *read;
    size_t read_count;
} Statement;

/* The values that a counter is left with, each after the time at which its loop starts. */
typedef struct {
    const Variable *variable;
    isl_set *exits;
} Counter;

typedef struct {
    Sizes *sizes;
    int time_length;
    Statement *statement;
    size_t statement_count;
    Array **array;
    size_t array_count;
    Counter *counter;
    size_t counter_count;
    ProductSums sums;
} Scop;

/* Free the model either way. */
bool scop_build(Tree *tree, Sizes *sizes, Scop *scop, Refusal *refusal);
void scop_free(Scop *scop);

/* The value in which the loops leave a counter, or null if none of them runs in the sample. */
isl_pw_aff *scop_last_value(const Scop *scop, const Variable *counter);

/* Null if the node is no access of that statement. */
const Access *statement_access(const Statement *statement, const Node *node);

#endif
