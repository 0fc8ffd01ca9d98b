/* The values for which a nest is modelled. Any may prove wrong, so the guard checks each. */
#ifndef REWRITE_MODEL_SIZES_H
#define REWRITE_MODEL_SIZES_H

#include "base/settings.h"
#include "rewrite/model/tree.h"

typedef struct {
    const Tree *tree;      /* if it is null, only the sizes in `used` have values */
    const Settings *given; /* by --param */
    Settings used;
} Sizes;

/* Gives an invariant integer a value: from --param, a constant that reaches it, or the declared
 * extent of an array that its loop runs over. */
bool sizes_find(Sizes *sizes, const Node *size, int64_t *value);

#endif
