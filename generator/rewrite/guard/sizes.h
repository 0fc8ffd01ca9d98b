/* The conditions under which a nest's sizes are among those that its model assumes. */
#ifndef REWRITE_GUARD_SIZES_H
#define REWRITE_GUARD_SIZES_H

#include "rewrite/model/scop.h"

/* A function of the sizes as C of a 64-bit type, for a place after those conditions. The caller
 * frees it. */
char *function_code(const Sizes *sizes, isl_pw_aff *function);

/* The same as a double, in which products do not overflow. */
char *real_code(const Sizes *sizes, isl_pw_aff *function);

/* Assumes that the loops read each size that is not harmless to read, or that they never do, as in
 * the sample. */
void assume_sizes_are_read(Sizes *sizes);

/* Adds the conditions on the sizes that are harmless to read, or on the others. Those are read in
 * the loops' own order, and only when the conditions before them show that the loops would read
 * them. Gives false if there is no such order. */
bool guard_sizes(const Sizes *sizes, bool harmless, Text *guard);

/* Whether the code reads a size that the loops never do. */
bool reads_unread_size(const Sizes *sizes, const char *code);

bool size_is_read(const NestSize *size);

void guard_products(const Sizes *sizes, const ProductSums *sums, Text *guard);

#endif
