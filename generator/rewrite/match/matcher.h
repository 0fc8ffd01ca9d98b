/* What the parts of a match share. It is a search: over the shapes of the result, the kernels'
 * forms, and the ways in which arrays may be their operands. A way that fails leaves nothing
 * assumed. */
#ifndef REWRITE_MATCH_MATCHER_H
#define REWRITE_MATCH_MATCHER_H

#include "rewrite/match/forms.h"
#include "rewrite/match/match.h"

/* How far a way got. The reason of the one that got furthest is given. */
typedef enum { AT_SHAPE, AT_DATAFLOW, AT_PRODUCTS, AT_FINISH, AT_START, AT_THE_REST } MatchProgress;

typedef struct {
    const Scop *scop;
    Match *match;
    Pool *pool;
    Refusal best;
    MatchProgress progress;

    /* Of the shape that is being tried: */
    bool is_triangle;
    isl_set *region; /* the result's [i, j] */
    ResultPart part[2];
    size_t parts;
    ResultPart above; /* has no array if the nest writes nothing there */
    Expander expander;
    Terms all, constants, givens, products; /* by their number of factors */
    const Form *form;
    /* Around what is read of the first two operands, and of the centres. */
    Box box[3];
    bool has_box[3];
} Matcher;

/* Notes why a way fails, with an array's name for any %s. Gives false. */
bool matcher_decline(Matcher *matcher, MatchProgress progress, const Array *array,
                     const char *format);
bool matcher_decline_at(Matcher *matcher, MatchProgress progress, unsigned line,
                        const char *reason);

/* Runs `way`, and if it fails, takes back what it assumed and what it put in the match. */
bool matcher_try(Matcher *matcher, bool (*way)(Matcher *, int), int choice);

/* The instances [i, j, k, s] of the region that meet the condition. */
isl_set *matcher_instances(const Matcher *matcher, const char *condition);

/* Those of the form's products, and the family that they make. */
Family products_family(const Matcher *matcher);

/* The family of terms that are the start's own element. */
Family start_family(const Matcher *matcher);

/* Sorts terms by their number of factors. The caller frees each `at`. */
void sort_terms(const Terms *all, Terms *constants, Terms *givens, Terms *products);

/* Whether the terms are all zeros, scaled by nothing but alpha, which the guard checks. */
bool are_zeros(const Matcher *matcher, const Terms *terms);

/* operands.c: tries each form on the terms that have been found. */
bool match_some_form(Matcher *matcher);

/* pivots.c */
bool match_tests(Matcher *matcher);

#endif
