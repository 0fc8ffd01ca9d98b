/* A design before its tiles are placed: groups of rows, each in a set of blocks, such that any two
 * groups share a block. The search works on these, and the catalogue lists them. */
#ifndef PROBLEM_COVERING_H
#define PROBLEM_COVERING_H

#include "problem/block_list.h"

/* A bit for each block. */
__extension__ typedef unsigned __int128 BlockSet;

enum { MOST_COVERING_BLOCKS = 128, MOST_COVERING_GROUPS = 192 };

typedef struct {
    BlockSet blocks;
    double size; /* as a fraction of all rows */
} CoveringGroup;

typedef struct {
    int groups, blocks;
    double loads;    /* of a row, on average */
    double capacity; /* the triangle over its largest block */
    CoveringGroup group[MOST_COVERING_GROUPS];
} Covering;

static inline BlockSet block_set_of(int block)
{
    return (BlockSet)1 << block;
}

static inline int block_set_count(BlockSet set)
{
    return __builtin_popcountll((uint64_t)set) + __builtin_popcountll((uint64_t)(set >> 64));
}

/* The set must not be empty. */
static inline int block_set_first(BlockSet set)
{
    return (uint64_t)set ? __builtin_ctzll((uint64_t)set)
                         : 64 + __builtin_ctzll((uint64_t)(set >> 64));
}

/* With its tiles placed, as block_list_place_tiles does it. The caller frees the list, which is
 * empty if that fails. */
BlockList covering_list(const Covering *covering, double row_cost);

/* As text: its capacity, its loads, and SIZE:BLOCKS for each group, with the set in hexadecimal. */
void covering_write(const Covering *covering, Text *text);

/* Reads such a text, which must be well formed. */
void covering_parse(const char *line, Covering *covering);

#endif
