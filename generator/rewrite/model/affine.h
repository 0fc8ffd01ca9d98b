/* Integer expressions as functions of the sizes, and of the counters of the loops around them. */
#ifndef REWRITE_MODEL_AFFINE_H
#define REWRITE_MODEL_AFFINE_H

#include "rewrite/model/sizes.h"
#include "rewrite/refusal.h"

#include <isl/aff.h>
#include <isl/set.h>
#include <isl/space.h>

/* The counters, outermost first, are the dimensions of every set and function. */
typedef struct {
    Sizes *sizes;
    Tree *tree;
    Refusal *refusal;
    const Variable *counter[DEEPEST_LOOP];
    int depth;
} Affine;

/* The arithmetic is exact, and C's may not be. So each of these adds to `*wraps` the points at
 * which some part leaves the range of its type. They give null if they refuse. */
isl_pw_aff *affine_value(const Affine *affine, const Node *node, isl_set **wraps);
isl_set *affine_condition(const Affine *affine, const Node *node, isl_set **wraps);

/* The empty set, with which `wraps` starts. */
isl_set *affine_nowhere(const Affine *affine);

/* Assumes that `node` wraps at no point at which it is `evaluated`, or refuses it. Takes `wraps`.
 */
bool affine_check(const Affine *affine, const Node *node, isl_set *wraps, isl_set *evaluated);

/* The value, checked on `domain` and cut to it. */
isl_pw_aff *affine_value_on(const Affine *affine, const Node *node, isl_set *domain);

/* Whether it has one value everywhere. */
bool affine_is_constant(isl_pw_aff *function, int64_t *value);

/* Takes a function of the parameters, and gives it as one of the counters too. */
isl_pw_aff *affine_lift(const Affine *affine, isl_pw_aff *function);

/* Refuses, with the node's text before the complaint. */
void affine_decline(const Affine *affine, const Node *node, const char *complaint);

#endif
