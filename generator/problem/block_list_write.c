#include "problem/block_list.h"

#include "base/memory.h"

#include <stdlib.h>

enum { SIZES_A_LINE = 12 };

static void write_sizes(const BlockList *list, Text *text)
{
    for (int64_t group = 0; group < list->groups; group++) {
        const bool ends_line = (group + 1) % SIZES_A_LINE == 0 || group + 1 == list->groups;
        text_add(text, "%s %" PRId64 "%s", group % SIZES_A_LINE ? "" : "sizes",
                 list->start[group + 1] - list->start[group], ends_line ? "\n" : "");
    }
}

/* The tiles that some block lacks though it has their groups, rising. The caller frees them. */
static GroupPair *shared_tiles(const BlockList *list, size_t *count)
{
    GroupPair *tile = NULL;
    for (const ListedBlock *block = list->block; block < list->block + list->count; block++)
        for (size_t i = 0; i < block->holes; i++)
            APPEND(tile, *count, block->hole[i]);
    if (*count > 0)
        qsort(tile, *count, sizeof *tile, group_pair_compare);
    return tile;
}

static void write_tiles(const ListedBlock *block, size_t index, const GroupPair *shared,
                        size_t count, Text *text)
{
    for (const Member *later = block->member; later < block->member + block->count; later++) {
        for (const Member *earlier = block->member; earlier <= later; earlier++) {
            const GroupPair tile = {later->group, earlier->group};
            const bool is_shared =
                earlier == later ||
                (count && bsearch(&tile, shared, count, sizeof tile, group_pair_compare));
            if (is_shared && listed_block_holds(block, tile))
                text_add(text, "tile %" PRId64 " %" PRId64 " in %zu\n", tile.later, tile.earlier,
                         index);
        }
    }
}

void block_list_write(const BlockList *list, Text *text)
{
    text_add(text, "version %d\n", BLOCK_LIST_VERSION);
    write_sizes(list, text);
    for (const ListedBlock *block = list->block; block < list->block + list->count; block++)
        for (size_t u = 0; u < block->count; u++)
            text_add(text, "%" PRId64 "%c", block->member[u].group,
                     u + 1 < block->count ? ' ' : '\n');
    size_t count = 0;
    GroupPair *shared = shared_tiles(list, &count);
    for (size_t i = 0; i < list->count; i++)
        write_tiles(&list->block[i], i, shared, count, text);
    free(shared);
}
