/* Whether C's arithmetic is exact in an expression with products, such as `i * ld + j`. isl cannot
 * say where those wrap, so the guard compares their extremes with their types' limits. */
#ifndef REWRITE_MODEL_PRODUCTS_H
#define REWRITE_MODEL_PRODUCTS_H

#include "rewrite/model/affine.h"

/* A size that is not negative, times a factor from `least` to `most`. All are functions of the
 * parameters. */
typedef struct {
    isl_pw_aff *size, *least, *most;
} ProductTerm;

/* A sum that must lie in the range of its type. */
typedef struct {
    CType type;
    ProductTerm *term;
    size_t count;
} ProductSum;

typedef struct {
    ProductSum *at;
    size_t count;
} ProductSums;

/* Assumes that no affine part of the integer or address wraps where it is `evaluated`, and adds the
 * other parts that could. It leaves out any `base`, which the guard computes as the loops do. Gives
 * false if it refuses. */
bool products_check(const Affine *affine, const Node *node, const Node *base, isl_set *evaluated,
                    ProductSums *sums);

void products_free(ProductSums *sums);

#endif
