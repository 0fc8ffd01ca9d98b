/* The polyhedral model of a nest: its statements' instances, their order, and what they access.
 * Sizes have their values, so nothing in it has parameters. */
#ifndef REWRITE_MODEL_SCOP_H
#define REWRITE_MODEL_SCOP_H

#include "rewrite/model/size_reads.h"

#include <isl/map.h>

/* A matrix, whose elements are [line, position], or a scalar that the nest assigns. */
typedef struct {
    const Node *base; /* what is subscripted, or the scalar itself */
    bool is_scalar, is_flat;
    const Node *stride;    /* of a flat one */
    int64_t widest_stride; /* past this, a subscript might overflow */
    CType type;
    isl_set *touched, *written;
} Array;

typedef struct {
    const Node *node;
    Array *array;
    isl_map *element; /* of each instance */
} Access;

typedef struct {
    const Node *value;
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
    isl_ctx *ctx;
    int time_length;
    Statement *statement;
    size_t statement_count;
    Array **array;
    size_t array_count;
    Counter *counter;
    size_t counter_count;
    SizeReads sizes;
} Scop;

/* Free the model either way. */
bool scop_build(const Tree *tree, Sizes *sizes, Scop *scop, Refusal *refusal);
void scop_free(Scop *scop);

/* Adds the value in which the nest leaves each counter that it does not declare. */
bool scop_final_counters(const Scop *scop, Settings *finals);

/* Null if the node is no access of that statement. */
const Access *statement_access(const Statement *statement, const Node *node);

#endif
