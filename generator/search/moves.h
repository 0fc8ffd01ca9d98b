/* The random changes by which a search goes from one covering to another. */
#ifndef SEARCH_MOVES_H
#define SEARCH_MOVES_H

#include "search/sizes.h"

/* Changes which groups lie in which blocks, so that any two still share one. */
void moves_change(Priced *priced, uint64_t *random);

/* Adds blocks in the place of one, which can then take more rows. */
void moves_split_block(Priced *priced, uint64_t *random);

/* Drops the groups and blocks that have no rows, and joins groups that lie in the same blocks. */
void moves_tidy(Priced *priced);

#endif
