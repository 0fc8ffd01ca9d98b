/* A design as a list of blocks: the user's own, from the file of --blocks, or one that a search
 * found. docs/own-schedules.md has the format. */
#ifndef PROBLEM_BLOCK_LIST_H
#define PROBLEM_BLOCK_LIST_H

#include "base/text.h"

enum { BLOCK_LIST_VERSION = 2, MOST_LISTED_GROUPS = 8192, LARGEST_LIST_BYTES = 16 << 20 };

/* A kernel keeps the holes of a block on its stack. */
enum { MOST_HOLES_IN_A_BLOCK = 4096, MOST_HOLES = 1 << 22 };

typedef struct {
    int64_t group;
    bool diagonal; /* whether this block holds the group's own triangle */
} Member;

typedef struct {
    int64_t later, earlier;
} GroupPair;

typedef struct {
    Member *member; /* by rising group, from 0 */
    size_t count;
    GroupPair *hole; /* the pairs of those whose tile it does not hold, rising */
    size_t holes;
    int64_t line; /* in the file */
} ListedBlock;

typedef struct {
    ListedBlock *block;
    size_t count;
    int64_t groups;
    int64_t origin; /* what the file calls group 0 */
    /* Where each group starts, and the last ends, on a scale of the list's own. If this is null,
     * they share the rows evenly. */
    int64_t *start;
    int64_t *source; /* for each group, the one of the file that it was cut from; or null */
} BlockList;

/* Checks the form alone: whether the blocks are a design is for the verifier. Free the list
 * either way. */
bool block_list_parse(const char *text, const char *path, BlockList *list, Error *error);
bool block_list_read(const char *path, BlockList *list, Error *error);

/* As a file of the latest version, which leaves no tile's place open. The list must have sizes. */
void block_list_write(const BlockList *list, Text *text);

void block_list_free(BlockList *list);

bool block_list_has_holes(const BlockList *list);

/* What the file calls the group. */
int64_t block_list_name(const BlockList *list, int64_t group);

/* Null if the block lacks the group. */
const Member *listed_block_member(const ListedBlock *block, int64_t group);

/* Whether the block holds that tile, which may be on the diagonal. */
bool listed_block_holds(const ListedBlock *block, GroupPair tile);

/* For qsort: by the later group, and then by the earlier. */
int group_pair_compare(const void *left, const void *right);

/* For version 1. Gives each group's diagonal tile to one of its blocks, so that the largest block
 * is least. */
void block_list_place_diagonals(BlockList *list);

#endif
