/* Gives each tile of a list to a block that has both of its groups, whole or cut in parts. */
#ifndef PROBLEM_PLACEMENT_H
#define PROBLEM_PLACEMENT_H

#include "problem/block_list.h"

/* A block's part of a tile: the rows of its later group from first/whole to last/whole. */
typedef struct {
    GroupPair tile;
    int64_t block;
    int64_t first, last, whole;
    int64_t line; /* of the file that says so */
} TileShare;

/* `given` places some tiles, in rising order. The others are placed so that the largest block is
 * least, where a block also takes `row_cost` for each of its rows. Rows and areas are fractions of
 * the triangle's own. The list must have sizes. Returns null, or else a block at which there was
 * too much to place. */
const ListedBlock *block_list_place_tiles(BlockList *list, const TileShare *given, size_t count,
                                          double row_cost);

/* Its last step. Cuts the groups wherever a share starts, so that every tile is whole, and sets the
 * holes and diagonals. A tile that has shares, which are in rising order, lies in no other block.
 * Returns null, or a block with too many holes. */
const ListedBlock *block_list_cut(BlockList *list, const TileShare *share, size_t count);

#endif
