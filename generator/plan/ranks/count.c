/* Counts what each rank does, tile by tile. Rounds of one shape are counted once. */
#include "plan/ranks/count.h"

#include "base/memory.h"
#include "kernels/operands.h"
#include "plan/resident.h"
#include "tg_distribution.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    RowGroup *group;
    int64_t count;
    bool finishes; /* its first group's columns */
    int64_t uses;
    Wide depth; /* the columns streamed past it, over all uses */
} RoundShape;

typedef struct {
    RoundShape **shape;
    size_t count;
    void *index;
} RoundShapes;

static int compare_shapes(const void *left, const void *right)
{
    const RoundShape *a = left, *b = right;
    int64_t order = 2 * (a->count - b->count) + a->finishes - b->finishes;
    for (int64_t u = 0; order == 0 && u < a->count; u++)
        order = 2 * (a->group[u].count - b->group[u].count) + a->group[u].diagonal -
                b->group[u].diagonal;
    return (order > 0) - (order < 0);
}

static void note_block(void *context, const ResidentBlock *block)
{
    RoundShapes *shapes = context;
    RoundShape *fresh = allocate(1, sizeof *fresh);
    *fresh = (RoundShape){allocate((size_t)block->count, sizeof(RowGroup)), block->count,
                          .finishes = block->kind->finish != FINISH_NONE};
    memcpy(fresh->group, block->group, (size_t)block->count * sizeof(RowGroup));
    RoundShape **known = tsearch(fresh, &shapes->index, compare_shapes);
    if (!known)
        die("out of memory");
    (*known)->uses++;
    (*known)->depth += span_size(block->terms);
    if (*known == fresh) {
        APPEND(shapes->shape, shapes->count, fresh);
    } else {
        free(fresh->group);
        free(fresh);
    }
}

static void free_shapes(RoundShapes *shapes)
{
    for (size_t i = 0; i < shapes->count; i++) {
        tdelete(shapes->shape[i], &shapes->index, compare_shapes);
        free(shapes->shape[i]->group);
        free(shapes->shape[i]);
    }
    free(shapes->shape);
}

/* What a rank of one layer holds and does, in one round of a shape. */
typedef struct {
    int64_t words, panel_words, groups, tiles;
    int64_t rows_read, rows_sent, rows_received; /* of each column that is streamed */
    int64_t read, sent, received;                /* while it is finished */
    Wide multiply_adds;
    int32_t reach; /* for the slab in hand */
} RankPart;

typedef struct {
    const Plan *plan;
    Distribution *distribution;
    const RoundShape *shape;
    tg_distribution round;
    RankPart *part;
    int64_t *ending; /* for each step, the receivers of the slab in hand whose reach that is */
} RankCount;

static int64_t padded(const RankCount *count, int64_t rows)
{
    return round_up(rows, count->plan->blocking.sliver);
}

/* To finish column j of the first group takes j + 1 multiply-adds for each word. */
static void count_tiles(const RankCount *count, int32_t i)
{
    const tg_slab *slab = count->round.slab;
    const int64_t h = slab[i].count;
    for (int32_t j = 0; j <= i; j++) {
        if (count->round.owner[j] < 0)
            continue;
        RankPart *part = &count->part[count->round.owner[j]];
        const int64_t w = slab[j].count, words = j < i ? h * w : triangle(h);
        part->tiles++;
        part->words += words;
        if (count->shape->finishes)
            part->multiply_adds += words * (slab[j].first - slab->first) +
                                   (j < i ? h * triangle(w) : triangle(h) * (h + 2) / 3);
    }
}

static void count_stream(const RankCount *count, int32_t i, int32_t receivers)
{
    const int64_t rows = count->round.slab[i].count;
    RankPart *source = &count->part[tg_distribution_source(&count->round, i, TG_STREAMED)];
    source->rows_read += rows;
    source->rows_sent += rows * (receivers - 1);
    source->rows_received -= rows;
    for (const tg_receiver *it = count->round.receiver; it < count->round.receiver + receivers;
         it++)
        count->part[it->rank].rows_received += rows;
}

/* A slab's source takes it too, but in the step of its own last tile. */
static void count_finish(const RankCount *count, int32_t i, int32_t receivers)
{
    const tg_distribution *round = &count->round;
    const tg_slab *slab = round->slab;
    const int32_t steps = (int32_t)min(i + 1, slab->group_last);
    const int32_t reader = tg_distribution_source(round, i, TG_STREAMED);
    const int64_t h = slab[i].count;
    memset(count->ending, 0, (size_t)(steps + 1) * sizeof *count->ending);
    for (const tg_receiver *it = round->receiver; it < round->receiver + receivers; it++) {
        const int64_t reach = min(it->reach, steps);
        count->part[it->rank].reach = it->reach;
        count->ending[reach]++;
        if (reach > 0)
            count->part[it->rank].received +=
                h * (slab[reach - 1].first + slab[reach - 1].count - slab->first);
    }
    for (int64_t k = 0, taking = receivers; k < steps; k++) {
        RankPart *source = &count->part[round->owner[k] < 0 ? reader : round->owner[k]];
        const int64_t words = h * slab[k].count, own = k < source->reach;
        taking -= count->ending[k];
        source->sent += words * (taking - own);
        source->received -= words * own;
        if (round->owner[k] < 0)
            source->read += k < i ? words : triangle(h);
    }
}

/* Layers are summed in a binomial tree, whose root is layer 0. */
static int64_t children_of(int64_t layer, int64_t layers)
{
    int64_t children = 0;
    for (int64_t gap = 1; layer % (2 * gap) == 0 && layer + gap < layers; gap *= 2)
        children++;
    return children;
}

static void add_part(const RankCount *count, const RankPart *part, int64_t layer, RankCost *share)
{
    const Problem *problem = &count->plan->problem;
    const int64_t layers = count->distribution->pattern.layers;
    const Wide uses = count->shape->uses,
               depth = count->shape->depth / layers + (layer < count->shape->depth % layers);
    const Wide kept = layer == 0 ? uses * part->words : 0;
    share->loads += depth * part->rows_read + uses * part->read +
                    problem_reads(problem, kernel_result(problem->kernel)) * kept;
    share->stores += kept;
    share->sent += depth * part->rows_sent + uses * (part->sent + part->words) - kept;
    share->received += depth * part->rows_received +
                       uses * (part->received + children_of(layer, layers) * part->words);
    share->multiply_adds += uses * part->multiply_adds + depth * part->words;
    share->peak = max(share->peak, part->words + part->panel_words);
    count->distribution->most_groups = max(count->distribution->most_groups, part->groups);
    count->distribution->most_tiles = max(count->distribution->most_tiles, part->tiles);
}

static void count_shape(RankCount *count)
{
    tg_distribution *round = &count->round;
    const RoundShape *shape = count->shape;
    memset(count->part, 0, (size_t)round->pattern.ranks * sizeof *count->part);
    round->slabs = 0;
    for (const RowGroup *it = shape->group; it < shape->group + shape->count; it++)
        tg_distribution_add(round, it->first, it->count, it->diagonal);
    for (int32_t i = 0; i < round->slabs; i++) {
        const int32_t receivers = tg_distribution_survey(round, i);
        for (const tg_receiver *it = round->receiver; it < round->receiver + receivers; it++) {
            count->part[it->rank].groups++;
            count->part[it->rank].panel_words +=
                2 * padded(count, round->slab[i].count) * count->plan->blocking.panel;
        }
        count_tiles(count, i);
        if (receivers > 0)
            count_stream(count, i, receivers);
        if (shape->finishes)
            count_finish(count, i, receivers);
    }
    RankCost *share = count->distribution->share;
    for (int64_t layer = 0; layer < count->distribution->pattern.layers; layer++)
        for (int32_t rank = 0; rank < round->pattern.ranks; rank++)
            add_part(count, &count->part[rank], layer, share++);
    count->distribution->rounds += shape->uses;
}

static void count_shapes(const Plan *plan, Distribution *distribution, const RoundShapes *shapes)
{
    const Pattern *pattern = &distribution->pattern;
    RankCount count = {.plan = plan,
                       .distribution = distribution,
                       .round = {.side = distribution->side, .unit = distribution->unit},
                       .part = allocate((size_t)pattern->blocks, sizeof(RankPart)),
                       .ending = allocate((size_t)distribution->most_slabs + 1, sizeof(int64_t))};
    count.round.pattern = (tg_pattern){pattern->family, (int32_t)pattern->order,
                                       (int32_t)pattern->blocks, .line = distribution->line};
    if (!tg_distribution_open(&count.round, distribution->most_slabs))
        die("out of memory");
    for (size_t i = 0; i < shapes->count; i++) {
        count.shape = shapes->shape[i];
        count_shape(&count);
    }
    tg_distribution_close(&count.round);
    free(count.part);
    free(count.ending);
}

static void add_up(Distribution *distribution)
{
    RankCost *total = &distribution->total;
    for (const RankCost *it = distribution->share;
         it < distribution->share + distribution->pattern.ranks; it++) {
        total->loads += it->loads;
        total->stores += it->stores;
        total->sent += it->sent;
        total->received += it->received;
        total->multiply_adds += it->multiply_adds;
        total->peak = max(total->peak, it->peak);
    }
}

/* Returns how many tiles there are to visit. */
static double measure_shapes(Distribution *distribution, const RoundShapes *shapes)
{
    double tiles = 0;
    for (size_t i = 0; i < shapes->count; i++) {
        int64_t slabs = 0;
        for (int64_t u = 0; u < shapes->shape[i]->count; u++)
            slabs += tg_distribution_count(shapes->shape[i]->group[u].count, distribution->side,
                                           distribution->unit, distribution->pattern.classes);
        distribution->most_slabs = max(distribution->most_slabs, slabs);
        tiles += (double)slabs * (double)slabs / 2;
    }
    return tiles;
}

bool distribution_count(const Plan *plan, Distribution *distribution, Error *error)
{
    const double most_rounds = 0x1p20, most_tiles = 0x1p35;
    if ((double)plan->cost.stores > most_rounds * (double)plan->cost.peak)
        return fail(
            error, STATUS_USAGE,
            "these ranks would need over a million rounds\ngive more of them, or more memory");
    RoundShapes shapes = {0};
    plan_list_blocks(plan, note_block, &shapes);
    bool ok =
        measure_shapes(distribution, &shapes) <= most_tiles ||
        fail(error, STATUS_USAGE, "the size overflows: the ranks' rounds have over 2^35 tiles");
    if (ok) {
        count_shapes(plan, distribution, &shapes);
        add_up(distribution);
    }
    free_shapes(&shapes);
    return ok && (distribution->total.sent * type_bytes(plan->problem.type) <= INT64_MAX ||
                  fail(error, STATUS_USAGE,
                       "the size overflows: the ranks would send more than 2^63 bytes"));
}
