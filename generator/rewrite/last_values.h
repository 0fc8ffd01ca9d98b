/* The statements that leave a nest's counters, indices and pointers as its loops would. */
#ifndef REWRITE_LAST_VALUES_H
#define REWRITE_LAST_VALUES_H

#include "rewrite/match/pattern.h"

typedef struct {
    const Variable *variable;
    isl_pw_aff *function; /* for a plain counter; any other has its value in the tree */
} LastValue;

typedef struct {
    LastValue *at;
    size_t count;
} LastValues;

/* This may assume more of the sizes. The caller frees `at`. */
LastValues last_values_find(const Tree *tree, const Scop *scop, Pool *pool);

/* One statement a line. False if each of two values needs the other variable as it was. */
bool last_values_write(const LastValues *values, const Sizes *sizes, Text *text);

#endif
