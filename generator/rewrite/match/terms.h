/* What a nest leaves in each element of its result, as a sum of products.
 *
 * The sum is found by following values back through the dataflow. Each step back adds the counters
 * of the instance that it reaches to a *path*, so a product that is added twice has two paths. */
#ifndef REWRITE_MATCH_TERMS_H
#define REWRITE_MATCH_TERMS_H

#include "rewrite/model/scop.h"

enum { MOST_FACTORS = 3 };

typedef struct {
    const Array *array;
    bool final;       /* it is the result's [i, j] as the nest leaves that, and has no array */
    isl_map *element; /* of each path; its domain may be just a prefix of the path */
    /* An element of another array may be subtracted from it, before any product is taken. */
    const Array *centres;
    isl_map *centre;
} Factor;

/* An invariant by which a term is multiplied or divided. */
typedef struct {
    const Node *node;
    bool divides;
} Scale;

typedef struct {
    isl_map *result; /* from each path to the result's [i, j] whose sum holds the term */
    unsigned line;
    bool negative;
    bool zero;   /* it has the literal 0 as a factor */
    bool summed; /* it is not the only term */
    bool rooted; /* the element is the square root of the sum */
    Scale scale;
    Factor factor[MOST_FACTORS];
    int factors;
    Factor divisor; /* of the whole sum; its element is null if there is none */
} Term;

typedef struct {
    Term *at;
    size_t count;
} Terms;

/* A part of the result. */
typedef struct {
    const Array *array;
    isl_map *element; /* from each of its [i, j] */
} ResultPart;

/* How far values are followed back. In a recurrence, that is only to the result's final elements,
 * which are then factors. */
typedef enum {
    TO_THE_START,
    TO_FINISHERS,  /* a final element is the root or the quotient that was stored last */
    TO_FINAL_READS /* it is one that is read after its last write */
} Reach;

/* It owns the maps of all terms that it gives. */
typedef struct {
    const Scop *scop;
    Reach reach;
    const ResultPart *part;
    size_t parts;
    Refusal *refusal;
    isl_map **finishes; /* for each statement: from an instance to the [i, j] that it makes */
    int steps;
    isl_map **map;
    size_t map_count;
} Expander;

/* Gives the terms of the result. It starts with its first five members set. Free it and the terms'
 * `at` either way. */
bool expand_result(Expander *expander, Terms *terms);

/* These then give the terms of other elements that the nest writes, and of a test. For a test,
 * `result` leads to its instances. */
bool expand_part(Expander *expander, const ResultPart *part, Terms *terms);
bool expand_test(Expander *expander, const Statement *test, Terms *terms);

void expander_free(Expander *expander);

/* A factor's element or centre, on the whole of the term's paths. The caller frees it. */
isl_map *term_map(const Term *term, isl_map *element);

/* The caller frees it. */
isl_set *term_paths(const Term *term);

#endif
