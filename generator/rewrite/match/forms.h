/* What each kernel leaves in an element [i, j] of its result, besides a multiple of its start. */
#ifndef REWRITE_MATCH_FORMS_H
#define REWRITE_MATCH_FORMS_H

#include "rewrite/match/terms.h"

/* A factor is one of the kernel's operands, by its index, or a final element. */
enum { FINAL = -1 };

typedef struct {
    const char *kernel, *variant;
    Reach reach;
    int factors;
    int role[MOST_FACTORS];
    /* From [i, j, each factor's two indices] to a product's instance [i, j, k, s], in which s tells
     * apart the products of one k. */
    const char *instance[2];
    const char *terms; /* the condition on k and s */
    bool transposes;   /* its triangle */
    bool is_unit;      /* that has ones on its diagonal, which the loops do not read */
    /* With TO_FINISHERS: the divisor, and the [i, j, its two indices] of each quotient. Any other
     * element is a root. */
    int divisor;
    const char *quotients;
} Form;

/* Ends with a null kernel. */
extern const Form forms[];

#endif
