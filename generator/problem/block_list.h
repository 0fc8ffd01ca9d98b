/* The user's own design, as read from the file of --blocks. docs/own-schedules.md has the format.
 */
#ifndef PROBLEM_BLOCK_LIST_H
#define PROBLEM_BLOCK_LIST_H

#include "base/text.h"

typedef struct {
    int64_t group;
    bool diagonal; /* whether this block holds the group's own triangle */
} Member;

typedef struct {
    Member *member; /* by rising group, from 0 */
    size_t count;
    int64_t line; /* in the file */
} ListedBlock;

typedef struct {
    ListedBlock *block;
    size_t count;
    int64_t groups;
    int64_t origin; /* what the file calls group 0 */
} BlockList;

/* Checks the form alone: whether the blocks are a design is for the verifier. Free the list
 * either way. */
bool block_list_parse(const char *text, const char *path, BlockList *list, Error *error);
bool block_list_read(const char *path, BlockList *list, Error *error);
void block_list_free(BlockList *list);

/* Gives each group's diagonal tile to one of its blocks, so that the largest block is least. */
void block_list_place_diagonals(BlockList *list);

#endif
