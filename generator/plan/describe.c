#include "plan/describe.h"

#include "plan/bound.h"
#include "plan/nearby.h"
#include "plan/sharing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WIDTHS_SHOWN = 8 };

Digits digits(int64_t number)
{
    char plain[24];
    int length = snprintf(plain, sizeof plain, "%" PRId64, number);
    Digits grouped = {{0}};
    for (int i = 0, at = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            grouped.text[at++] = ',';
        grouped.text[at++] = plain[i];
    }
    return grouped;
}

typedef struct {
    const Plan *plan;
    Text *text;
} Tree;

/* One line of the tree, for a step that moves `words`. */
PRINTF_LIKE(4)
static void add_step(const Tree *tree, int depth, Wide words, const char *format, ...)
{
    Wide total = tree->plan->cost.loads + tree->plan->cost.stores;
    text_add(tree->text, "%5.1f%%  %*s", total ? 100 * (double)words / (double)total : 0, 2 * depth,
             "");
    va_list arguments;
    va_start(arguments, format);
    text_add_list(tree->text, format, arguments);
    va_end(arguments);
    text_add(tree->text, "\n");
}

void update_describe_blocks(const Update *update, Text *text)
{
    const Design *design = &update->design;
    int64_t b = update->head / design->groups;
    text_add(text, "%s triangle blocks", digits(design->blocks).text);
    if (design->kind == DESIGN_PROJECTIVE || design->kind == DESIGN_AFFINE)
        text_add(text, ", the %s plane of order %" PRId64, design_name(design), design->c);
    else if (design->kind == DESIGN_FIELD)
        text_add(text, " over GF(%" PRId64 ")", design->c);
    text_add(text, ": k = %" PRId64, design->k);
    if (design->zones > 0)
        text_add(text, ", c = %" PRId64, design->c);
    text_add(text, ", b = %" PRId64, b);
    if (update->head % design->groups)
        text_add(text, " or %" PRId64, b + 1);
}

static void add_blocks(const Tree *tree, int depth, const Update *update, Wide columns)
{
    Text blocks = {0};
    update_describe_blocks(update, &blocks);
    Streaming cost = design_cost(&update->design, update->head, &tree->plan->layout);
    add_step(tree, depth, columns * cost.streamed, "%s", text_string(&blocks));
    text_free(&blocks);
}

static const char *update_method(const Plan *plan, const Update *update)
{
    if (update->head > 0)
        return update->strategy;
    return update->rows <= plan->layout.whole ? "one triangle" : "square tiles";
}

/* The parts of an update that streams `columns` columns in all. */
static void add_update_parts(const Tree *tree, int depth, const Update *update, Wide columns)
{
    if (update->head == 0)
        return;
    add_blocks(tree, depth, update, columns);
    Zones zones[MOST_ZONE_SIZES];
    for (int i = 0, sizes = update_zones(update, zones); i < sizes; i++) {
        const Update *zone = plan_update(tree->plan, zones[i].rows);
        add_step(tree, depth, columns * zones[i].count * zone->streamed, "%s zone%s of %s rows: %s",
                 digits(zones[i].count).text, zones[i].count == 1 ? "" : "s",
                 digits(zone->rows).text, update_method(tree->plan, zone));
        /* The first size stands for the others, which differ little. */
        if (i == 0)
            add_update_parts(tree, depth + 1, zone, columns * zones[i].count);
    }
    if (update->head < update->rows)
        add_step(tree, depth,
                 columns *
                     nest_strip_cost(&tree->plan->layout, update->head, update->rows).streamed,
                 "a strip of l = %s rows: square tiles", digits(update->rows - update->head).text);
}

static void add_syrk(const Tree *tree)
{
    const Plan *plan = tree->plan;
    const Update *top = plan_top_update(plan);
    Wide source = plan_source_loads(plan);
    add_step(tree, 0, source, "stream A past C: %s", update_method(plan, top));
    add_update_parts(tree, 1, top, problem_depth(&plan->problem));
    add_step(tree, 0, plan->cost.loads + plan->cost.stores - source, "%s C, once",
             problem_reads_result(&plan->problem) ? "read and write" : "write");
}

static void add_widths(const Plan *plan, Text *text)
{
    size_t count = plan->stage_count;
    text_add(text, "%s stage%s of ", digits((int64_t)count).text, count == 1 ? "" : "s");
    for (size_t i = 0; i < count; i++) {
        if (count <= MOST_WIDTHS_SHOWN || i < 3 || i + 3 >= count)
            text_add(text, "%s%" PRId64, i ? ", " : "",
                     plan->stages[i].last - plan->stages[i].first);
        else if (i == 3)
            text_add(text, ", ...");
    }
    text_add(text, " columns\n");
}

static Wide moved(Cost cost)
{
    return cost.loads + cost.stores;
}

static void add_cholesky(const Tree *tree)
{
    const Plan *plan = tree->plan;
    Wide factors = 0, solves = 0, streamed = 0, resident = 0;
    for (const Stage *stage = plan->stages; stage < plan->stages + plan->stage_count; stage++) {
        int64_t width = stage->last - stage->first, below = plan->problem.n - stage->last;
        factors += moved(nest_factor_cost(&plan->layout, width));
        solves += moved(nest_solve_cost(&plan->layout, width, below));
        streamed += below ? (Wide)width * plan_update(plan, below)->streamed : 0;
        resident += 2 * (Wide)triangle(below);
    }
    add_widths(plan, tree->text);
    add_step(tree, 0, factors, "factor the diagonal blocks: OOC_CHOL");
    if (plan->stage_count == 1)
        return;
    int64_t width = plan->stages[0].last;
    const Update *first = plan_update(plan, plan->problem.n - width);
    add_step(tree, 0, solves, "solve below them: OOC_TRSM");
    add_step(tree, 0, streamed, "stream each stage past the trailing triangle");
    add_step(tree, 1, (Wide)width * first->streamed, "the first, on %s rows: %s",
             digits(first->rows).text, update_method(plan, first));
    add_update_parts(tree, 2, first, width);
    add_step(tree, 0, resident, "read and write the trailing triangles");
}

static void add_totals(const Plan *plan, Text *text)
{
    const Problem *problem = &plan->problem;
    int64_t loads = (int64_t)plan->cost.loads, bound = bound_loads(problem);
    bool is_nominal = problem->in_cache || (plan->sharing && plan->sharing->rounds == 1);
    double leading = is_nominal ? 0 : bound_leading_term(problem);
    text_add(text, "loads        %s words", digits(loads).text);
    if (bound > 0 && !problem->in_cache)
        text_add(text, ", %.3f × the lower bound of %s", (double)loads / (double)bound,
                 digits(bound).text);
    text_add(text, "\n");
    if (problem->kernel == KERNEL_SYRK && leading > 0)
        text_add(text, "loads of A   %s words, %.3f × N²M/√(2%sS)\n",
                 digits((int64_t)plan_source_loads(plan)).text,
                 (double)plan_source_loads(plan) / leading, plan->sharing ? "P" : "");
    text_add(text, "stores       %s words\n", digits((int64_t)plan->cost.stores).text);
    if (problem->kernel == KERNEL_CHOLESKY && leading > 0)
        text_add(text, "moved        %s words, %.3f × N³/(3√(2%sS))\n",
                 digits((int64_t)moved(plan->cost)).text, (double)moved(plan->cost) / leading,
                 plan->sharing ? "P" : "");
    text_add(text, "peak         %s", digits(plan_peak(plan)).text);
    if (!problem_is_unbounded(problem))
        text_add(text, " of S = %s", digits(problem->budget).text);
    text_add(text, " words%s\n", plan->sharing ? ", on the fullest rank" : "");
}

static void add_sharing(const Plan *plan, Text *text)
{
    const Sharing *sharing = plan->sharing;
    const Pattern *pattern = &sharing->pattern;
    int64_t idle = 0;
    for (const Share *it = sharing->share; it < sharing->share + pattern->ranks; it++)
        idle += it->peak == 0;
    text_add(text, "ranks        %s, as ", digits(pattern->ranks).text);
    if (pattern->layers > 1)
        text_add(text, "%s layers of ", digits(pattern->layers).text);
    if (pattern->blocks == 1)
        text_add(text, "one rank");
    else if (pattern->family == TG_PENCIL)
        text_add(text, "the near-pencil");
    else if (pattern->family == TG_PAIRS)
        text_add(text, "the pairs of %" PRId64 " classes", pattern->order);
    else
        text_add(text, "the %s plane of order %" PRId64, pattern_name(pattern), pattern->order);
    if (idle > 0)
        text_add(text, ", with %s idle", digits(idle).text);
    text_add(text, "; %s round%s, in tiles of up to %" PRId64 "\n", digits(sharing->rounds).text,
             sharing->rounds == 1 ? "" : "s", sharing->side);
    text_add(text, "sent         %s words\n", digits((int64_t)sharing->total.sent).text);
    if (sharing->total.multiply_adds > 0)
        text_add(text, "work         the busiest rank has %.3f × an even share\n",
                 (double)pattern->ranks / standing_of(plan).speed);
}

void plan_describe(const Plan *plan, Text *text)
{
    Tree tree = {plan, text};
    text_add(text, "schedule     %s, with panels of %" PRId64 " and square tiles of %" PRId64 "\n",
             plan->schedule, plan->layout.panel, plan->layout.tile);
    if (plan->problem.any_m)
        text_add(text, "counts       for M = 1; the loads of A%s grow in proportion to M\n",
                 plan->sharing ? " and the words sent" : "");
    if (plan->problem.in_cache)
        text_add(
            text,
            "budget       none was given, so the plan is for speed, with a nominal S. The counts\n"
            "             below are not a cache's traffic: give --memory to count that\n");
    if (plan->sharing)
        add_sharing(plan, text);
    add_totals(plan, text);
    if (plan->problem.n == 0)
        return;
    text_add(text, "\n");
    if (plan->problem.kernel == KERNEL_SYRK)
        add_syrk(&tree);
    else
        add_cholesky(&tree);
}
