/* A list of blocks is a finite table, so it is checked pair by pair. */
#include "base/memory.h"
#include "verify/designs.h"

#include <stdlib.h>

typedef struct {
    const Proof *proof;
    const Update *update;
    unsigned char *held; /* a bit for each tile of the lower triangle */
} Cover;

static bool is_held(const Cover *cover, int64_t row, int64_t column)
{
    int64_t bit = triangle(row) + column;
    return cover->held[bit / 8] >> bit % 8 & 1;
}

/* `culprits` says who holds the tile. Takes it. */
static bool refuse_tile(const Cover *cover, char *culprits, int64_t row, int64_t column)
{
    const BlockList *list = cover->update->design.list;
    proof_refuse(cover->proof,
                 "%s groups %" PRId64 " and %" PRId64 ", and so C[%" PRId64 ", %" PRId64 "]",
                 culprits, block_list_name(list, column), block_list_name(list, row),
                 update_group_start(cover->update, row), update_group_start(cover->update, column));
    free(culprits);
    return false;
}

static bool hold(const Cover *cover, const ListedBlock *block, int64_t row, int64_t column)
{
    if (!is_held(cover, row, column)) {
        int64_t bit = triangle(row) + column;
        cover->held[bit / 8] |= (unsigned char)(1 << bit % 8);
        return true;
    }
    const ListedBlock *other = cover->update->design.list->block;
    while (other < block && !listed_block_holds(other, (GroupPair){row, column}))
        other++;
    return refuse_tile(cover,
                       string_format("the blocks on lines %" PRId64 " and %" PRId64 " both hold",
                                     other->line, block->line),
                       row, column);
}

static bool prove_block(const Cover *cover, int64_t index)
{
    const Design *design = &cover->update->design;
    const ListedBlock *block = &design->list->block[index];
    size_t passed = 0;
    for (size_t u = 0; u < block->count; u++) {
        for (size_t v = 0; v < u + block->member[u].diagonal; v++) {
            const GroupPair tile = {block->member[u].group, block->member[v].group};
            if (v < u && passed < block->holes &&
                group_pair_compare(&tile, &block->hole[passed]) == 0)
                passed++;
            else if (!hold(cover, block, tile.later, tile.earlier))
                return false;
        }
    }
    return passed == block->holes ||
           proof_refuse(cover->proof, "a hole of block %" PRId64 " is no pair of its groups",
                        index);
}

static bool prove_rising(const Proof *proof, const Update *update)
{
    const int64_t groups = update->design.groups;
    bool rises = update_group_start(update, 0) == 0;
    for (int64_t group = 0; group < groups; group++)
        rises = rises && update_group_start(update, group) <= update_group_start(update, group + 1);
    return rises || proof_refuse(proof, "the groups do not partition the rows");
}

static bool prove_complete(const Cover *cover)
{
    for (int64_t row = 1; row < cover->update->design.groups; row++)
        for (int64_t column = 0; column < row; column++)
            if (!is_held(cover, row, column))
                return refuse_tile(cover, string_copy("no block holds"), row, column);
    for (int64_t group = 0; group < cover->update->design.groups; group++)
        if (!is_held(cover, group, group))
            return refuse_tile(cover, string_copy("no block holds"), group, group);
    return true;
}

static bool prove_block_fits(const Proof *proof, const Update *update, int64_t index)
{
    char *name =
        string_format("the block on line %" PRId64, update->design.list->block[index].line);
    bool ok = proof_fits(
        proof, design_block_cost(&update->design, update->head, &proof->plan->blocking, index).peak,
        name);
    free(name);
    return ok;
}

bool prove_listed(const Proof *proof, const Update *update)
{
    const Design *design = &update->design;
    Cover cover = {proof, update, allocate((size_t)triangle(design->groups) / 8 + 1, 1)};
    bool ok = prove_rising(proof, update) &&
              (!proof->plan->distribution || !block_list_has_holes(design->list) ||
               proof_refuse(proof, "ranks would hold the tiles in a block's holes"));
    for (int64_t block = 0; ok && block < design_blocks(design); block++)
        ok = prove_block(&cover, block);
    ok = ok && prove_complete(&cover);
    for (int64_t block = 0; ok && block < design_blocks(design); block++)
        ok = prove_block_fits(proof, update, block);
    free(cover.held);
    return ok;
}
