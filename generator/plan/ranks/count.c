/* Counts what each rank does, slab by slab. Rounds of one shape are counted once. */
#include "plan/ranks/count.h"

#include "base/memory.h"
#include "kernels/operands.h"
#include "plan/ranks/census.h"
#include "plan/ranks/shapes.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    int64_t read, sent, received;
} RankTraffic;

/* What a rank of one layer holds and does, in one round of a shape. */
typedef struct {
    int64_t words, panel_words, groups, tiles;
    RankTraffic each_term, besides;
    Wide multiply_adds; /* besides one for each word and term */
} RankPart;

typedef struct {
    const Plan *plan;
    Distribution *distribution;
    const RoundShape *shape;
    tg_distribution round;
    SlabCensus *census;
    RankPart *part;
    int64_t *ending; /* for each step, the holders whose reach that is */
    /* The slab in hand. */
    int32_t slab;
    int64_t rows;
    const SlabHolder *holder, *holders_end;
} RankCount;

static int64_t place_of(const RankCount *count, int64_t slab)
{
    return census_place(count->census, (int32_t)slab);
}

static void count_tiles(const RankCount *count)
{
    const Blocking *blocking = &count->plan->blocking;
    for (const SlabHolder *it = count->holder; it < count->holders_end; it++) {
        RankPart *part = &count->part[it->rank];
        part->groups++;
        part->panel_words += 2 * round_up(count->rows, blocking->sliver) * blocking->panel;
        part->tiles += it->earlier.count + it->has_triangle;
        part->words += count->rows * it->earlier.rows + it->has_triangle * triangle(count->rows);
    }
}

/* One rank reads some words of the slab, and sends so many to each other holder. */
static void count_broadcast(const RankCount *count, bool each_term, int64_t read, int64_t words)
{
    const int32_t reader = tg_distribution_source(&count->round, count->slab, TG_STREAMED);
    for (const SlabHolder *it = count->holder; it < count->holders_end; it++) {
        RankTraffic *traffic =
            each_term ? &count->part[it->rank].each_term : &count->part[it->rank].besides;
        traffic->read += it->rank == reader ? read : 0;
        traffic->sent += it->rank == reader ? words * (count->holders_end - count->holder - 1) : 0;
        traffic->received += it->rank == reader ? 0 : words;
    }
}

/* A panel is sent whole if the source has any of its words at the slab's rows. */
static void count_shaped_stream(const RankCount *count)
{
    const tg_slab *slab = &count->round.slab[count->slab];
    const Block *kind = count->shape->kind;
    const View view = slab->group_first == 0 ? kind->right : kind->left;
    const Span terms = count->shape->shaped_terms, rows = {slab->first, slab->first + slab->count};
    const int64_t panel = count->plan->blocking.panel,
                  read = (int64_t)view_words(view, rows, terms), all = span_size(terms);
    const int64_t sent =
        view.shape == VIEW_LOWER   ? min(round_up(max(rows.last - terms.first, 0), panel), all)
        : view.shape == VIEW_UPPER ? all - max(rows.first - terms.first, 0) / panel * panel
                                   : all;
    count_broadcast(count, false, read, sent * count->rows);
    for (const SlabHolder *it = count->holder; it < count->holders_end; it++)
        count->part[it->rank].multiply_adds +=
            (Wide)read * (it->earlier.rows + it->has_triangle * (count->rows + 1) / 2);
}

/* A holder takes nothing more from the step of its own last tile on. */
static void count_early_ends(const RankCount *count, int64_t steps)
{
    int64_t first = steps, ended = 0;
    for (const SlabHolder *it = count->holder; it < count->holders_end; it++) {
        count->ending[it->reach] += it->reach < steps;
        first = min(first, it->reach);
    }
    for (int32_t k = (int32_t)first; k < steps; k++) {
        ended += count->ending[k];
        count->ending[k] = 0;
        count->part[tg_pattern_owner(&count->round.pattern, count->slab, k)].besides.sent -=
            ended * count->rows * count->round.slab[k].count;
    }
}

/* In each step, the owner of the slab's tile sends that to the holders that still need it. To
 * finish a word takes a multiply-add for each column up to its own. */
static void count_finish(const RankCount *count)
{
    const tg_slabs steps = tg_distribution_earlier(&count->round, count->slab);
    const int64_t h = count->rows, start = place_of(count, steps.first);
    const int64_t twin = tg_distribution_twin(&count->round, count->slab);
    for (const SlabHolder *it = count->holder; it < count->holders_end; it++) {
        RankPart *part = &count->part[it->rank];
        const int64_t reach = min(it->reach, steps.last),
                      owned = it->earlier.rows + it->has_triangle * h;
        const int64_t kept = owned - (reach < steps.last ? count->round.slab[reach].count : 0);
        part->besides.received += h * (place_of(count, reach) - start - kept);
        part->besides.sent += h * (owned * (count->holders_end - count->holder) - kept);
        part->multiply_adds +=
            (Wide)h * (it->earlier.moment - start * it->earlier.rows + it->earlier.triangles);
        if (it->has_triangle)
            part->multiply_adds +=
                triangle(h) * (place_of(count, twin) - start) + triangle(h) * (h + 2) / 3;
    }
    count_early_ends(count, steps.last);
}

static void count_slab(RankCount *count, int32_t i)
{
    const tg_slab *slab = &count->round.slab[i];
    const size_t holders = census_take(count->census, i, &count->holder);
    count->slab = i;
    count->rows = slab->count;
    count->holders_end = count->holder + holders;
    count_tiles(count);
    if (span_size(count->shape->shaped_terms) > 0)
        count_shaped_stream(count);
    else
        count_broadcast(count, true, slab->count, slab->count);
    if (count->shape->kind->finish == FINISH_NONE)
        return;
    /* The columns of a tile get the triangle that it is solved with, from a store. */
    if (!slab->diagonal && slab->group_first == 0)
        count_broadcast(count, false, slab->count * place_of(count, i) + triangle(slab->count),
                        slab->count * place_of(count, i + 1));
    else
        count_finish(count);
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
    const bool loads = !block_overwrites(count->shape->kind) &&
                       problem_reads(problem, kernel_result(problem->kernel));
    share->loads += depth * part->each_term.read + uses * part->besides.read + loads * kept;
    share->stores += kept;
    share->sent += depth * part->each_term.sent + uses * (part->besides.sent + part->words) - kept;
    share->received += depth * part->each_term.received +
                       uses * (part->besides.received + children_of(layer, layers) * part->words);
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
    tg_distribution_begin(
        round, shape->kind->shape != BLOCK_TRIANGLE && shape->kind->right.shape == VIEW_UPPER,
        shape->kind->shape == BLOCK_CLIPPED);
    for (const RowGroup *it = shape->group; it < shape->group + shape->count; it++)
        tg_distribution_add(round, it->first, it->count, it->diagonal);
    census_begin(count->census);
    for (int32_t i = 0; i < round->slabs; i++)
        count_slab(count, i);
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
    count.census = census_create(&count.round, distribution->most_slabs);
    for (size_t i = 0; i < shapes->count; i++) {
        count.shape = shapes->shape[i];
        count_shape(&count);
    }
    census_free(count.census);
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

/* Returns how many tiles they have. */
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
    RoundShapes shapes = round_shapes_of(plan);
    bool ok =
        measure_shapes(distribution, &shapes) <= most_tiles ||
        fail(error, STATUS_USAGE, "the size overflows: the ranks' rounds have over 2^35 tiles");
    if (ok) {
        count_shapes(plan, distribution, &shapes);
        /* The first rank looks along a divisor's diagonal. */
        distribution->share->loads +=
            kernel_divisor(plan->problem.kernel) >= 0 && shapes.count > 0 ? plan->problem.n : 0;
        add_up(distribution);
    }
    round_shapes_free(&shapes);
    return ok && (distribution->total.sent * type_bytes(plan->problem.type) <= INT64_MAX ||
                  fail(error, STATUS_USAGE,
                       "the size overflows: the ranks would send more than 2^63 bytes"));
}
