/* What a nest leaves in each element of its result, as a sum of products.
 *
 * The sum is found by following values back through the dataflow. Each step back adds the counters
 * of the instance that it reaches to a *path*, so a product that is added twice has two paths. */
#ifndef REWRITE_MATCH_TERMS_H
#define REWRITE_MATCH_TERMS_H

#include "rewrite/model/scop.h"

typedef struct {
    const Array *array;
    bool final;       /* the element as the nest leaves it, and not as it finds it */
    isl_map *element; /* of each path; its domain may be just a prefix of the path */
} Factor;

/* An invariant by which a term is multiplied or divided. */
typedef struct {
    const Node *node;
    bool divides;
} Scale;

typedef struct {
    isl_map *result; /* from each path to the element whose sum holds the term */
    unsigned line;
    bool negative;
    bool zero;   /* it has the literal 0 as a factor */
    bool summed; /* it is not the only term */
    bool rooted; /* the element is the square root of the sum */
    Scale scale;
    Factor factor[2];
    int factors;
    Factor divisor; /* of the whole sum; its array is null if there is none */
} Term;

typedef struct {
    Term *at;
    size_t count;
} Terms;

/* Owns the maps of its terms. */
typedef struct {
    Terms terms;
    isl_map **map;
    size_t map_count;
} Expansion;

/* With `recurrence`, values are followed back only as far as the result's final elements, which are
 * then factors. Free the expansion either way. */
bool expansion_find(const Scop *scop, const Array *result, bool recurrence, Expansion *expansion,
                    Refusal *refusal);
void expansion_free(Expansion *expansion);

/* The factor's element, on the whole of the term's paths. The caller frees it. */
isl_map *term_element(const Term *term, const Factor *factor);

#endif
