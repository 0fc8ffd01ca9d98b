#include "rewrite/gain.h"

#include "base/memory.h"
#include "plan/blocking.h"

#include <string.h>

/* For each kernel, by the passes that its entry adds; a later row overrides an earlier one. They
 * were measured by tests/bench/rewrite_sizes.py, against the loops' best order at -O3. */
static const struct {
    const char *kernel;
    int passes;
    LeastSizes least;
} measured[] = {
    {"syrk", 0, {12, 4, 9000}},  {"syrk", 1, {16, 12, 24000}}, {"syrk", 2, {24, 16, 55000}},
    {"syr2k", 0, {6, 1, 800}},   {"syr2k", 1, {8, 4, 4000}},   {"syr2k", 2, {12, 8, 20000}},
    {"symm", 0, {16, 2, 4600}},  {"trmm", 0, {16, 2, 8000}},   {"trsm", 0, {24, 2, 9000}},
    {"cholesky", 0, {20, 0, 0}}, {"cholesky", 1, {32, 0, 0}},  {"cholesky", 2, {40, 0, 0}},
};

/* Over the operands or the result. A factor takes so much longer that filling its other half does
 * not count. A half with its own start needs a copy, and then a sum. */
static int added_passes(const Match *match)
{
    return (kernel_weights(match->kernel) >= 0) + (match->centres.array != NULL) +
           (match->diagonal.array != NULL) + match->has_tests +
           (match->above != ABOVE_NOTHING && !match->kernel->has_pivots) +
           (match->above == ABOVE_OWN);
}

LeastSizes gain_least_sizes(const Match *match, int64_t budget)
{
    LeastSizes least = {2, 1, 0};
    /* So small a budget is given for the sake of the traffic, and not of the speed. */
    if (budget > 0 && budget < LEAST_PACKED_BUDGET)
        return least;
    for (size_t i = 0; i < COUNT_OF(measured); i++)
        if (strcmp(measured[i].kernel, match->kernel->name) == 0 &&
            measured[i].passes <= added_passes(match))
            least = measured[i].least;
    return least;
}
