/* A nest's sizes: the integers that it reads and does not change. Each is a constant or a parameter
 * of the model.
 *
 * Few facts hold for all sizes, since loops run no times, or counters overflow. So a fact is judged
 * at one sample of the sizes. If it holds there, the sizes at which it fails are taken out of those
 * that are *assumed*, and the guard leaves them to the loops. */
#ifndef REWRITE_MODEL_SIZES_H
#define REWRITE_MODEL_SIZES_H

#include "base/settings.h"
#include "rewrite/read/tree.h"

#include <isl/aff.h>
#include <isl/map.h>
#include <isl/set.h>
#include <isl/space.h>

typedef struct {
    const Node *node;
    char *name;
    int64_t value; /* in the sample */
    bool is_fixed; /* at that value */
    /* The values of the parameters at which the loops read it, and when they first do so in the
     * sample. */
    isl_set *is_read;
    int64_t first_read[2 * DEEPEST_LOOP + 2];
} NestSize;

/* As --param gives it. */
const char *size_plain_name(const NestSize *size);

typedef struct {
    isl_ctx *ctx;
    const Tree *tree;
    const Settings *given; /* by --param */
    bool fixes_guesses;    /* a size with a likely value is fixed at that */
    bool wants_values;     /* something was refused that fixed sizes might allow */
    NestSize *at;
    size_t count;
    int64_t reads;    /* that have been noted */
    isl_set *assumed; /* the sample is among them */
} Sizes;

Sizes sizes_create(const Tree *tree, const Settings *given, bool fixes_guesses);
void sizes_free(Sizes *sizes);

/* The size that `node` is, or null. */
NestSize *sizes_find(const Sizes *sizes, const Node *node);

/* Makes an invariant integer a size, unless it is one. `likely` is its value in the sample if
 * nothing suggests another. */
const NestSize *sizes_add(Sizes *sizes, const Node *node, int64_t likely);

/* A function of the parameters. */
isl_pw_aff *size_function(const Sizes *sizes, const NestSize *size);

/* Its parameter's name, which is its value in C. The caller frees it. */
char *size_in_c(const NestSize *size);

/* The values of the parameters that their types allow. */
isl_set *sizes_possible(const Sizes *sizes);

bool value_as_integer(isl_val *value, int64_t *integer);

/* Each of these takes its set, map or function. */

isl_set *without_size(const Sizes *sizes, isl_set *set, const NestSize *size);
isl_set *at_sample(const Sizes *sizes, isl_set *set);
bool is_empty_at_sample(const Sizes *sizes, isl_set *set);
bool value_at_sample(const Sizes *sizes, isl_pw_aff *function, int64_t *value);

/* Leaves out the sizes that are not assumed. */
isl_map *where_assumed(const Sizes *sizes, isl_map *map);

/* Whether that holds in the sample. If so, it is assumed from now on. */
bool assume_empty(Sizes *sizes, isl_set *set);
bool assume_not_empty(Sizes *sizes, isl_set *set);
bool assume_equal(Sizes *sizes, isl_set *a, isl_set *b);
bool assume_injective(Sizes *sizes, isl_map *map);

/* Assumes these values of the parameters, though the sample may not be among them. So it comes
 * after all that is judged there. */
void sizes_require(Sizes *sizes, isl_set *values);

/* Moves the sample as little as will bring it among these values, if the sizes from `first` on can
 * do that. A flag gets its value so. */
void sizes_aim(Sizes *sizes, size_t first, isl_set *values);

/* The least or greatest coordinate, as a function of the parameters. It is assumed to have one, and
 * is null if it has none in the sample. */
isl_pw_aff *sizes_extreme(Sizes *sizes, isl_set *set, int dimension, bool greatest);

#endif
