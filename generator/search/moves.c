#include "search/moves.h"

#include "base/memory.h"
#include "base/random.h"

/* No move adds more groups or blocks than this. */
enum { MOST_ADDED = 8 };

#define LEAST_SIZE 2e-5

static int pick_group(const Covering *covering, uint64_t *random)
{
    return (int)random_below(random, covering->groups);
}

static BlockSet pick_from(BlockSet set, uint64_t *random)
{
    for (int64_t skipped = random_below(random, block_set_count(set)); skipped > 0; skipped--)
        set &= set - 1;
    return block_set_of(block_set_first(set));
}

/* The cheaper, or the dearer, of two blocks. */
static int pick_block(const Priced *priced, bool dear, uint64_t *random)
{
    const int a = (int)random_below(random, priced->covering.blocks),
              b = (int)random_below(random, priced->covering.blocks);
    return (priced->price[a] > priced->price[b]) == dear ? a : b;
}

static BlockSet add_block(Priced *priced, double price)
{
    priced->price[priced->covering.blocks] = price;
    return block_set_of(priced->covering.blocks++);
}

/* Moves so many of a group's rows to a new one in the same blocks. */
static CoveringGroup *split_group(Covering *covering, int index, double size)
{
    covering->group[index].size -= size;
    covering->group[covering->groups] = (CoveringGroup){covering->group[index].blocks, size};
    return &covering->group[covering->groups++];
}

static void drop_group(Covering *covering, int index)
{
    covering->group[index] = covering->group[--covering->groups];
}

/* Of `choices`, the block with the most rows that `group` does not yet meet. */
static BlockSet best_block(const Covering *covering, const CoveringGroup *group, BlockSet choices,
                           uint64_t *random)
{
    BlockSet best = 0;
    for (double most = -1; choices; choices &= choices - 1) {
        const BlockSet block = block_set_of(block_set_first(choices));
        double met = 0;
        for (const CoveringGroup *it = covering->group; it < covering->group + covering->groups;
             it++)
            met += it->blocks & block && !(it->blocks & group->blocks) ? it->size + LEAST_SIZE : 0;
        met *= 1 + random_fraction(random);
        if (met > most) {
            most = met;
            best = block;
        }
    }
    return best;
}

/* Of two groups that share no block, the smaller is the more likely to join one of the other's. */
static void repair(Covering *covering, uint64_t *random)
{
    for (CoveringGroup *a = covering->group; a < covering->group + covering->groups; a++) {
        for (CoveringGroup *b = covering->group; b < a; b++) {
            if (a->blocks & b->blocks)
                continue;
            CoveringGroup *joining =
                random_fraction(random) * (a->size + b->size) < b->size ? a : b;
            joining->blocks |=
                best_block(covering, joining, (joining == a ? b : a)->blocks, random);
        }
    }
}

static bool meets_all(const Covering *covering, BlockSet blocks)
{
    for (int g = 0; g < covering->groups; g++)
        if (!(covering->group[g].blocks & blocks))
            return false;
    return true;
}

/* Takes the group out of the blocks that it does not need, to meet every other. */
static void prune(const Covering *covering, CoveringGroup *group, uint64_t *random)
{
    for (BlockSet untried = group->blocks; untried;) {
        const BlockSet block = pick_from(untried, random);
        untried &= ~block;
        if (meets_all(covering, group->blocks & ~block))
            group->blocks &= ~block;
    }
}

static void prune_all(Covering *covering, uint64_t *random)
{
    const int first = pick_group(covering, random);
    for (int g = 0; g < covering->groups; g++)
        prune(covering, &covering->group[(first + g) % covering->groups], random);
}

static CoveringGroup *pick_part(Covering *covering, uint64_t *random)
{
    const int index = pick_group(covering, random);
    if (random_below(random, 3) == 0)
        return &covering->group[index];
    return split_group(covering, index, covering->group[index].size * random_fraction(random) / 2);
}

static void leave_block(Priced *priced, uint64_t *random)
{
    CoveringGroup *group = pick_part(&priced->covering, random);
    if (block_set_count(group->blocks) > 1)
        group->blocks &= ~pick_from(group->blocks, random);
}

/* The groups that some rows no longer meet go away. */
static void leave_block_alone(Priced *priced, uint64_t *random)
{
    Covering *covering = &priced->covering;
    BlockSet *blocks = &pick_part(covering, random)->blocks;
    if (block_set_count(*blocks) == 1)
        return;
    const BlockSet kept = *blocks &= ~pick_from(*blocks, random);
    for (int g = covering->groups; g-- > 0;)
        if (!(covering->group[g].blocks & kept))
            drop_group(covering, g);
}

static void join_block(Priced *priced, uint64_t *random)
{
    const BlockSet block = block_set_of(pick_block(priced, false, random));
    pick_part(&priced->covering, random)->blocks |= block;
}

/* Some rows start again from one block. */
static void start_afresh(Priced *priced, uint64_t *random)
{
    Covering *covering = &priced->covering;
    CoveringGroup *group = split_group(covering, pick_group(covering, random), 0);
    group->blocks = block_set_of(pick_block(priced, false, random));
    repair(covering, random);
    prune(covering, group, random);
}

static void remove_group(Priced *priced, uint64_t *random)
{
    Covering *covering = &priced->covering;
    const int a = pick_group(covering, random), b = pick_group(covering, random);
    if (covering->groups > 1)
        drop_group(covering, covering->group[a].size < covering->group[b].size ? a : b);
    prune_all(covering, random);
}

static void merge_blocks(Priced *priced, uint64_t *random)
{
    const BlockSet gone = block_set_of(pick_block(priced, false, random)),
                   kept = block_set_of(pick_block(priced, false, random));
    for (CoveringGroup *it = priced->covering.group;
         it < priced->covering.group + priced->covering.groups; it++)
        it->blocks = it->blocks & gone ? (it->blocks & ~gone) | kept : it->blocks;
}

static void remove_block(Priced *priced, uint64_t *random)
{
    const BlockSet gone = block_set_of(pick_block(priced, false, random));
    for (CoveringGroup *it = priced->covering.group;
         it < priced->covering.group + priced->covering.groups; it++)
        it->blocks &= it->blocks == gone ? gone : ~gone;
}

/* A new block takes a corner of the triangle: the tiles among some rows of a few groups. */
static void add_corner(Priced *priced, uint64_t *random)
{
    const BlockSet corner = add_block(priced, 0);
    for (int64_t parts = 1 + random_below(random, 3); parts > 0; parts--)
        pick_part(&priced->covering, random)->blocks |= corner;
}

/* The blocks, from `first`, of point p of the triangle, or of the Fano plane. */
static BlockSet lines_through(int point, int points, int first)
{
    return block_set_of(first + point) | block_set_of(first + (point + 1) % points) |
           block_set_of(first + (point + 3) % points);
}

/* The block's rows are cut into three equal parts, or seven, and get the blocks of a plane. */
void moves_split_block(Priced *priced, uint64_t *random)
{
    Covering *covering = &priced->covering;
    if (covering->groups + MOST_ADDED > MOST_COVERING_GROUPS ||
        covering->blocks + MOST_ADDED > MOST_COVERING_BLOCKS)
        return;
    const int split = pick_block(priced, true, random), first = covering->blocks;
    const int points = random_below(random, 5) == 0 ? 7 : 3, offset = pick_group(covering, random);
    double part = 0;
    for (int g = 0; g < covering->groups; g++)
        part +=
            covering->group[g].blocks & block_set_of(split) ? covering->group[g].size / points : 0;
    for (int point = 0; point < points; point++)
        add_block(priced, priced->price[split]);
    double room = part;
    for (int i = 0, point = 0, groups = covering->groups; i < groups; i++) {
        const int g = (offset + i) % groups;
        CoveringGroup *group = &covering->group[g];
        if (!(group->blocks & block_set_of(split)))
            continue;
        group->blocks &= ~block_set_of(split);
        for (; group->size > room && point + 1 < points; room = part)
            split_group(covering, g, room)->blocks |= lines_through(point++, points, first);
        group->blocks |= lines_through(point, points, first);
        room -= group->size;
    }
}

void moves_change(Priced *priced, uint64_t *random)
{
    static void (*const moves[])(Priced *, uint64_t *) = {
        leave_block,  leave_block,  leave_block_alone, join_block, start_afresh,
        remove_group, merge_blocks, remove_block,      add_corner, moves_split_block};
    Covering *covering = &priced->covering;
    const bool is_full = covering->groups + MOST_ADDED > MOST_COVERING_GROUPS ||
                         covering->blocks + MOST_ADDED > MOST_COVERING_BLOCKS;
    (is_full ? remove_group : moves[random_below(random, COUNT_OF(moves))])(priced, random);
    repair(covering, random);
    if (random_below(random, 4) == 0)
        prune_all(covering, random);
}

/* The last block takes the number of an empty one. */
static void drop_empty_blocks(Priced *priced)
{
    Covering *covering = &priced->covering;
    BlockSet used = 0;
    for (int g = 0; g < covering->groups; g++)
        used |= covering->group[g].blocks;
    for (int b = covering->blocks; b-- > 0;) {
        if (used & block_set_of(b))
            continue;
        const BlockSet last = block_set_of(--covering->blocks);
        priced->price[b] = priced->price[covering->blocks];
        for (CoveringGroup *it = covering->group; it < covering->group + covering->groups; it++)
            it->blocks = it->blocks & last ? (it->blocks & ~last) | block_set_of(b) : it->blocks;
    }
}

void moves_tidy(Priced *priced)
{
    Covering *covering = &priced->covering;
    for (int g = covering->groups; g-- > 0;) {
        int twin = 0;
        while (covering->group[twin].blocks != covering->group[g].blocks)
            twin++;
        covering->group[twin].size += twin < g ? covering->group[g].size : 0;
        if (twin < g || covering->group[g].size < LEAST_SIZE)
            drop_group(covering, g);
    }
    drop_empty_blocks(priced);
}
