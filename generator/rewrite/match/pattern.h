/* Checks a family of terms against the one that a kernel needs. */
#ifndef REWRITE_MATCH_PATTERN_H
#define REWRITE_MATCH_PATTERN_H

#include "rewrite/match/terms.h"

/* Owns what a match makes along the way. It starts with only `sizes` set. */
typedef struct {
    Sizes *sizes;
    isl_pw_aff **function;
    size_t function_count;
    isl_map **map;
    size_t map_count;
} Pool;

isl_pw_aff *pool_function(Pool *pool, isl_pw_aff *function);
isl_map *pool_map(Pool *pool, isl_map *map);
void pool_release(Pool *pool);

/* The rectangle around some elements, as functions of the parameters. */
typedef struct {
    isl_pw_aff *line, *position, *lines, *length;
} Box;

/* Takes the elements. False if there are none, or no end to them. */
bool box_around(Pool *pool, isl_set *elements, Box *box);

/* Where a kernel's operand lies in an array. A triangle is a lower one, in either orientation. */
typedef struct {
    const Array *array;
    isl_pw_aff *line, *position; /* of its element [0, 0] */
    bool by_columns;
    isl_map *numbering; /* from the array's elements to its own */
} Frame;

/* A strict triangle starts one row above its box. */
Frame frame_of(Pool *pool, const Array *array, const Box *box, bool by_columns, bool is_strict);

/* Takes `elements`, a map to the array's, and numbers them by the frame. */
isl_map *frame_apply(const Frame *frame, isl_map *elements);

/* Reads a map in isl's notation, without its braces. It may use n and m if they are not null. */
isl_map *sized_map(const Pool *pool, const char *body, isl_pw_aff *n, isl_pw_aff *m);

/* ± a scale, or ±1 if that has no node. */
typedef struct {
    bool negative;
    Scale scale;
    bool zero;
} Coefficient;

Coefficient coefficient_of(const Term *term);
bool coefficients_are_alike(Coefficient a, Coefficient b);

typedef struct {
    Coefficient coefficient;
    int factors;
    const Frame *frame[MOST_FACTORS]; /* of each factor; null for a final element */
    const Frame *centres; /* of the vector that is taken from those of the first frame */
    /* Each maps [i, j, each factor's two indices] to an instance that such a term may be. */
    isl_map *instance[2];
} Family;

/* Whether each path of each term is one of the instances `owed`, and no two are the same. Takes the
 * set. With `all`, none may be left over. */
bool family_matches(const Pool *pool, const Family *family, const Terms *terms, isl_set *owed,
                    bool all);

/* The first term that the sample has, or null. */
const Term *first_in_sample(const Pool *pool, const Terms *terms);

/* Whether each of the terms can be assumed to have no paths. */
bool assume_no_terms(const Pool *pool, const Terms *terms);

/* The orders of so many factors are the first `factorial` of these. */
extern const int factor_orders[6][MOST_FACTORS];
int count_factor_orders(int factors);

#endif
