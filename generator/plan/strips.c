/* Dynamic programming over the cuts between columns: for each first column of a stage, the cheapest
 * strips to every later cut; and over those, the cheapest stages. */
#include "plan/strips.h"

#include "base/memory.h"
#include "plan/cuts.h"

#include <math.h>
#include <stdlib.h>

/* Each strip is a line in the generated tables. Past so many tiles across, they gain next to
 * nothing. */
enum { MOST_TILES_ACROSS = 48 };

enum { LEAST_CUTS = 48, CUTS_A_TILE = 6, REACH = 3 };

/* What a strip moves: so much for each earlier column of its stage, and so much besides. These are
 * only compared, so they need not be exact. */
typedef struct {
    double fixed, each_term;
} StripCost;

typedef struct {
    Planner *planner;
    const Block *trapezoid, *rectangle;
    Cuts cuts;
    StripCost *cost;  /* of the strip from cut i to cut j, at [i * count + j] */
    const Cuts *near; /* if not null, a stage ends within `distance` of one of these */
    int64_t distance;
    size_t *reach; /* for each cut, the last that one strip can go to */
} StripSearch;

typedef struct {
    const StripSearch *search;
    const Block *block;
    int64_t width;
} BlockTrial;

static bool rows_fit(const void *context, int64_t rows)
{
    const BlockTrial *it = context;
    const Planner *planner = it->search->planner;
    return block_words(it->block, planner->blocking, rows, it->width, 0) <=
           planner->problem->budget;
}

/* Up to `limit`. Each row below the diagonal takes `width` words. */
static int64_t most_rows(const StripSearch *search, const Block *block, int64_t width,
                         int64_t limit)
{
    const BlockTrial trial = {search, block, width};
    if (rows_fit(&trial, limit))
        return limit;
    return largest_passing(min(limit, search->planner->problem->budget / width + width), rows_fit,
                           &trial);
}

/* Its height is 0 if it cannot fit. The rectangles are made even. */
static StripShape shape_of(const StripSearch *search, Span columns)
{
    const int64_t n = search->planner->problem->n, width = span_size(columns);
    const int64_t end =
        columns.first + most_rows(search, search->trapezoid, width, n - columns.first);
    if (end == n || end < columns.last)
        return (StripShape){end, end == n};
    const int64_t tallest = most_rows(search, search->rectangle, width, n - end);
    return (StripShape){end, tallest ? ceil_div(n - end, ceil_div(n - end, tallest)) : 0};
}

static double moved_by(const StripSearch *search, const Block *block, Span rows, Span columns,
                       int64_t terms)
{
    const Planner *planner = search->planner;
    return (double)cost_moved(product_cost(block, planner->problem, planner->blocking, rows,
                                           columns, (Span){columns.first - terms, columns.first}));
}

/* A rectangle costs so much for its rows, and so much for its columns. So all of them together cost
 * as one that is that tall, and others with no rows. */
static double strip_moves(const StripSearch *search, Span columns, StripShape shape, int64_t terms)
{
    const Span below = {shape.trapezoid_end, search->planner->problem->n};
    const int64_t rectangles = ceil_div(span_size(below), shape.height);
    const double moved =
        moved_by(search, search->trapezoid, (Span){columns.first, below.first}, columns, terms);
    if (rectangles == 0)
        return moved;
    return moved + moved_by(search, search->rectangle, below, columns, terms) +
           (double)(rectangles - 1) *
               moved_by(search, search->rectangle, (Span){below.last, below.last}, columns, terms);
}

static void cost_strips(StripSearch *search)
{
    const Cuts *cuts = &search->cuts;
    for (size_t i = 0; i < cuts->count; i++) {
        search->reach[i] = i;
        for (size_t j = i + 1;
             j < cuts->count && cuts->at[j] - cuts->at[i] <= search->planner->blocking->whole;
             j++) {
            const Span columns = {cuts->at[i], cuts->at[j]};
            const StripShape shape = shape_of(search, columns);
            const double fixed = shape.height ? strip_moves(search, columns, shape, 0) : INFINITY;
            search->cost[i * cuts->count + j] = (StripCost){
                fixed, shape.height ? strip_moves(search, columns, shape, 1) - fixed : 0};
            search->reach[i] = j;
        }
    }
}

/* For a stage that starts at cut `first`: the least that its strips move up to each later cut, and
 * the cut before that. */
static void choose_strips(const StripSearch *search, size_t first, double *moved, size_t *before)
{
    const Cuts *cuts = &search->cuts;
    for (size_t j = first; j < cuts->count; j++)
        moved[j] = j == first ? 0 : INFINITY;
    for (size_t i = first; i < cuts->count; i++) {
        const double terms = (double)(cuts->at[i] - cuts->at[first]);
        const StripCost *cost = &search->cost[i * cuts->count];
        for (size_t j = i + 1; j <= search->reach[i]; j++) {
            const double total = moved[i] + cost[j].fixed + terms * cost[j].each_term;
            if (total < moved[j]) {
                moved[j] = total;
                before[j] = i;
            }
        }
    }
}

/* No update loads a row less than once, or than the paper's bound. That spares planning most. */
static double least_for_update(const StripSearch *search, int64_t rows, int64_t terms)
{
    const double passes = (double)(rows - 1) / sqrt(2 * (double)search->planner->problem->budget);
    return 2 * (double)triangle(rows) + (double)terms * (double)rows * fmax(passes, 1);
}

static bool may_end_stage(const StripSearch *search, int64_t at)
{
    bool is_near = !search->near;
    for (size_t i = 0; !is_near && i < search->near->count; i++)
        is_near = llabs(search->near->at[i] - at) <= search->distance;
    return is_near;
}

/* For each cut, the end of the cheapest stage from it. Later ones are settled first. */
static void choose_stages(const StripSearch *search, size_t *end, double *moved, size_t *before)
{
    const Cuts *cuts = &search->cuts;
    const size_t last = cuts->count - 1;
    double *rest = allocate(cuts->count, sizeof *rest);
    for (size_t first = last; first-- > 0;) {
        rest[first] = INFINITY;
        if (!may_end_stage(search, cuts->at[first]))
            continue;
        choose_strips(search, first, moved, before);
        rest[first] = moved[end[first] = last];
        for (size_t j = last; --j > first;) {
            const int64_t rows = cuts->at[last] - cuts->at[j],
                          terms = cuts->at[j] - cuts->at[first];
            if (moved[j] + rest[j] + least_for_update(search, rows, terms) >= rest[first])
                continue;
            const double total =
                moved[j] + rest[j] + (double)planner_update_cost(search->planner, rows, terms);
            if (total < rest[first]) {
                rest[first] = total;
                end[first] = j;
            }
        }
    }
    free(rest);
}

/* Chooses among the cuts, which it takes. */
static void choose(StripSearch *search, Cuts cuts, Cuts *stages, Cuts *strips)
{
    size_t *end = allocate(cuts.count, sizeof *end), *before = allocate(cuts.count, sizeof *before);
    double *moved = allocate(cuts.count, sizeof *moved);
    search->cuts = cuts;
    search->cost = allocate(cuts.count * cuts.count, sizeof *search->cost);
    search->reach = allocate(cuts.count, sizeof *search->reach);
    cost_strips(search);
    choose_stages(search, end, moved, before);
    free(stages->at);
    free(strips->at);
    *stages = *strips = (Cuts){0};
    cuts_add(stages, 0);
    cuts_add(strips, 0);
    for (size_t first = 0; first + 1 < cuts.count; first = end[first]) {
        choose_strips(search, first, moved, before);
        cuts_retrace(&cuts, before, first, end[first], strips);
        cuts_add(stages, cuts.at[end[first]]);
    }
    free(end);
    free(before);
    free(moved);
    free(search->cost);
    free(search->reach);
    free(cuts.at);
}

/* The grid runs back from the last column, and starts with the widest last strip. */
static Cuts grid(const Planner *planner, int64_t spacing)
{
    const int64_t n = planner->problem->n, last = n - planner->blocking->whole;
    Cuts cuts = {0};
    cuts_add(&cuts, 0);
    for (int64_t at = last % spacing; at < n; at += spacing)
        cuts_add(&cuts, at);
    cuts_add(&cuts, n);
    return cuts;
}

static Tiling tiling_of(StepPool *pool, const Cuts *cuts)
{
    return (Tiling){.end = pool_keep(pool, cuts->at + 1, (cuts->count - 1) * sizeof *cuts->at),
                    .count = cuts->count - 1,
                    .short_first = true};
}

Strips strips_cheapest(Planner *planner, const Block *trapezoid, const Block *rectangle)
{
    StripSearch search = {planner, trapezoid, .rectangle = rectangle};
    Cuts stages = {0}, strips = {0};
    int64_t spacing =
        max(min(planner->problem->n / LEAST_CUTS, planner->blocking->tile / CUTS_A_TILE), 1);
    choose(&search, grid(planner, spacing), &stages, &strips);
    while (spacing > 1) {
        search.near = &stages;
        search.distance = spacing + REACH;
        spacing = ceil_div(spacing, REACH);
        choose(&search, cuts_near(&strips, REACH, spacing), &stages, &strips);
    }
    Strips chosen = {tiling_of(planner->pool, &stages), tiling_of(planner->pool, &strips)};
    StripShape *shape = allocate(chosen.strips.count, sizeof *shape);
    for (size_t i = 0; i < chosen.strips.count; i++)
        shape[i] = shape_of(&search, (Span){strips.at[i], strips.at[i + 1]});
    chosen.strips.strip = pool_keep(planner->pool, shape, chosen.strips.count * sizeof *shape);
    free(shape);
    free(stages.at);
    free(strips.at);
    return chosen;
}

static const char *objection(const Problem *problem, const Blocking *blocking)
{
    if (problem->in_cache)
        return "it needs a budget";
    if (blocking->on_ranks)
        return "it is for one memory, and not for ranks";
    if (problem->n <= blocking->whole)
        return "the triangle fits whole";
    return problem->n > MOST_TILES_ACROSS * blocking->tile ? "it would need too many strips" : NULL;
}

const Strategy by_strips = {.name = "strips", .objection = objection, .supersedes = &staged};
