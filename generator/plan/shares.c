/* Counts what each rank does, tile by tile. Rounds of one shape are counted once. */
#include "base/memory.h"
#include "plan/sharing.h"
#include "plan/walk.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Rows *group;
    int64_t count;
    bool finishes; /* its first group's columns */
    int64_t uses;
    Wide depth; /* the columns streamed past it, over all uses */
} Shape;

typedef struct {
    Shape **shape;
    size_t count;
    void *index;
    const Stage *finishing; /* or null, while an update of `depth` columns is walked */
    int64_t depth;
} Shapes;

static int compare_shapes(const void *left, const void *right)
{
    const Shape *a = left, *b = right;
    int64_t order = 2 * (a->count - b->count) + a->finishes - b->finishes;
    for (int64_t u = 0; order == 0 && u < a->count; u++)
        order = 2 * (a->group[u].count - b->group[u].count) + a->group[u].diagonal -
                b->group[u].diagonal;
    return (order > 0) - (order < 0);
}

static void note_block(void *context, const Block *block)
{
    Shapes *shapes = context;
    Shape *fresh = allocate(1, sizeof *fresh);
    *fresh = (Shape){allocate((size_t)block->count, sizeof(Rows)), block->count,
                     .finishes = shapes->finishing != NULL};
    memcpy(fresh->group, block->group, (size_t)block->count * sizeof(Rows));
    Shape **known = tsearch(fresh, &shapes->index, compare_shapes);
    if (!known)
        die("out of memory");
    (*known)->uses++;
    (*known)->depth +=
        shapes->finishing ? block->group->first - shapes->finishing->first : shapes->depth;
    if (*known == fresh) {
        APPEND(shapes->shape, shapes->count, fresh);
    } else {
        free(fresh->group);
        free(fresh);
    }
}

static void free_shapes(Shapes *shapes)
{
    for (size_t i = 0; i < shapes->count; i++) {
        tdelete(shapes->shape[i], &shapes->index, compare_shapes);
        free(shapes->shape[i]->group);
        free(shapes->shape[i]);
    }
    free(shapes->shape);
}

static void list_shapes(const Plan *plan, Shapes *shapes)
{
    const int64_t n = plan->problem.n;
    shapes->depth = problem_depth(&plan->problem);
    if (plan_top_update(plan))
        walk_update(plan, plan_top_update(plan), 0, note_block, shapes);
    for (size_t i = 0; i < plan->stage_count; i++) {
        const Stage *stage = shapes->finishing = &plan->stages[i];
        walk_stage(plan, stage, note_block, shapes);
        shapes->finishing = NULL;
        shapes->depth = stage->last - stage->first;
        if (stage->last < n)
            walk_update(plan, plan_update(plan, n - stage->last), stage->last, note_block, shapes);
    }
}

/* What a rank of one layer holds and does, in one round of a shape. */
typedef struct {
    int64_t words, padded, tiles;
    int64_t rows_read, rows_sent, rows_received; /* of each column that is streamed */
    int64_t read, sent, received;                /* while it is finished */
    Wide multiply_adds;
    int32_t reach; /* for the slab in hand */
} Part;

typedef struct {
    const Plan *plan;
    Sharing *sharing;
    const Shape *shape;
    tg_deal deal;
    Part *part;
    int64_t *ending; /* for each step, the takers of the slab in hand whose reach that is */
} Count;

static int64_t padded(const Count *count, int64_t rows)
{
    return round_up(rows, count->plan->layout.sliver);
}

/* To finish column j of the first group takes j + 1 multiply-adds for each word. */
static void count_tiles(const Count *count, int32_t i)
{
    const tg_slab *slab = count->deal.slab;
    const int64_t h = slab[i].count, padded_h = padded(count, h);
    for (int32_t j = 0; j <= i; j++) {
        if (count->deal.owner[j] < 0)
            continue;
        Part *part = &count->part[count->deal.owner[j]];
        const int64_t w = slab[j].count, words = j < i ? h * w : triangle(h);
        part->tiles++;
        part->words += words;
        part->padded += padded_h * (j + 1 < slab[j].group_last ? w : padded(count, w));
        if (count->shape->finishes)
            part->multiply_adds += words * (slab[j].first - slab->first) +
                                   (j < i ? h * triangle(w) : triangle(h) * (h + 2) / 3);
    }
}

static void count_stream(const Count *count, int32_t i, int32_t takers)
{
    const int64_t rows = count->deal.slab[i].count;
    Part *source = &count->part[tg_deal_source(&count->deal, i, TG_STREAMED)];
    source->rows_read += rows;
    source->rows_sent += rows * (takers - 1);
    source->rows_received -= rows;
    for (const tg_taker *it = count->deal.taker; it < count->deal.taker + takers; it++)
        count->part[it->rank].rows_received += rows;
}

/* A slab's source takes it too, but in the step of its own last tile. */
static void count_finish(const Count *count, int32_t i, int32_t takers)
{
    const tg_deal *deal = &count->deal;
    const tg_slab *slab = deal->slab;
    const int32_t steps = (int32_t)min(i + 1, slab->group_last);
    const int32_t reader = tg_deal_source(deal, i, TG_STREAMED);
    const int64_t h = slab[i].count;
    memset(count->ending, 0, (size_t)(steps + 1) * sizeof *count->ending);
    for (const tg_taker *it = deal->taker; it < deal->taker + takers; it++) {
        const int64_t reach = min(it->reach, steps);
        count->part[it->rank].reach = it->reach;
        count->ending[reach]++;
        if (reach > 0)
            count->part[it->rank].received +=
                h * (slab[reach - 1].first + slab[reach - 1].count - slab->first);
    }
    for (int64_t k = 0, taking = takers; k < steps; k++) {
        Part *source = &count->part[deal->owner[k] < 0 ? reader : deal->owner[k]];
        const int64_t words = h * slab[k].count, own = k < source->reach;
        taking -= count->ending[k];
        source->sent += words * (taking - own);
        source->received -= words * own;
        if (deal->owner[k] < 0)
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

static void add_part(const Count *count, const Part *part, int64_t layer, Share *share)
{
    const int64_t layers = count->sharing->pattern.layers;
    const Wide uses = count->shape->uses,
               depth = count->shape->depth / layers + (layer < count->shape->depth % layers);
    const Wide kept = layer == 0 ? uses * part->words : 0;
    share->loads += depth * part->rows_read + uses * part->read +
                    problem_reads_result(&count->plan->problem) * kept;
    share->stores += kept;
    share->sent += depth * part->rows_sent + uses * (part->sent + part->words) - kept;
    share->received += depth * part->rows_received +
                       uses * (part->received + children_of(layer, layers) * part->words);
    share->multiply_adds += uses * part->multiply_adds + depth * part->words;
    share->peak = max(share->peak, part->padded);
    count->sharing->most_tiles = max(count->sharing->most_tiles, part->tiles);
}

static void count_shape(Count *count)
{
    tg_deal *deal = &count->deal;
    const Shape *shape = count->shape;
    memset(count->part, 0, (size_t)deal->pattern.ranks * sizeof *count->part);
    deal->slabs = 0;
    for (const Rows *it = shape->group; it < shape->group + shape->count; it++)
        tg_deal_add(deal, it->first, it->count, it->diagonal);
    for (int32_t i = 0; i < deal->slabs; i++) {
        const int32_t takers = tg_deal_survey(deal, i);
        for (const tg_taker *it = deal->taker; it < deal->taker + takers; it++)
            count->part[it->rank].padded +=
                2 * padded(count, deal->slab[i].count) * count->plan->layout.panel;
        count_tiles(count, i);
        if (takers > 0)
            count_stream(count, i, takers);
        if (shape->finishes)
            count_finish(count, i, takers);
    }
    Share *share = count->sharing->share;
    for (int64_t layer = 0; layer < count->sharing->pattern.layers; layer++)
        for (int32_t rank = 0; rank < deal->pattern.ranks; rank++)
            add_part(count, &count->part[rank], layer, share++);
    count->sharing->rounds += shape->uses;
}

static void count_shapes(const Plan *plan, Sharing *sharing, const Shapes *shapes)
{
    const Pattern *pattern = &sharing->pattern;
    Count count = {.plan = plan,
                   .sharing = sharing,
                   .deal = {.side = sharing->side, .unit = sharing->unit},
                   .part = allocate((size_t)pattern->blocks, sizeof(Part)),
                   .ending = allocate((size_t)sharing->most_slabs + 1, sizeof(int64_t))};
    count.deal.pattern = (tg_pattern){pattern->family, (int32_t)pattern->order,
                                      (int32_t)pattern->blocks, .line = sharing->line};
    if (!tg_deal_open(&count.deal, sharing->most_slabs))
        die("out of memory");
    sharing->share = allocate((size_t)pattern->ranks, sizeof(Share));
    for (size_t i = 0; i < shapes->count; i++) {
        count.shape = shapes->shape[i];
        count_shape(&count);
    }
    tg_deal_close(&count.deal);
    free(count.part);
    free(count.ending);
}

static void add_up(Sharing *sharing)
{
    Share *total = &sharing->total;
    for (const Share *it = sharing->share; it < sharing->share + sharing->pattern.ranks; it++) {
        total->loads += it->loads;
        total->stores += it->stores;
        total->sent += it->sent;
        total->received += it->received;
        total->multiply_adds += it->multiply_adds;
        total->peak = max(total->peak, it->peak);
    }
}

/* Returns how many tiles there are to visit. */
static double measure_shapes(Sharing *sharing, const Shapes *shapes)
{
    double tiles = 0;
    for (size_t i = 0; i < shapes->count; i++) {
        int64_t slabs = 0;
        for (int64_t u = 0; u < shapes->shape[i]->count; u++)
            slabs += tg_deal_count(shapes->shape[i]->group[u].count, sharing->side, sharing->unit,
                                   sharing->pattern.classes);
        sharing->most_slabs = max(sharing->most_slabs, slabs);
        tiles += (double)slabs * (double)slabs / 2;
    }
    return tiles;
}

bool sharing_count(const Plan *plan, Sharing *sharing, Error *error)
{
    const double most_rounds = 0x1p20, most_tiles = 0x1p35;
    if ((double)plan->cost.stores > most_rounds * (double)plan->cost.peak)
        return fail(
            error, STATUS_USAGE,
            "these ranks would need over a million rounds\ngive more of them, or more memory");
    Shapes shapes = {0};
    list_shapes(plan, &shapes);
    bool ok =
        measure_shapes(sharing, &shapes) <= most_tiles ||
        fail(error, STATUS_USAGE, "the size overflows: the ranks' rounds have over 2^35 tiles");
    if (ok) {
        count_shapes(plan, sharing, &shapes);
        add_up(sharing);
    }
    free_shapes(&shapes);
    return ok && (sharing->total.sent * type_bytes(plan->problem.type) <= INT64_MAX ||
                  fail(error, STATUS_USAGE,
                       "the size overflows: the ranks would send more than 2^63 bytes"));
}
