#include "plan/outline.h"

#include "plan/designs/listed.h"

#include <stdio.h>
#include <string.h>

enum { MOST_WIDTHS_SHOWN = 8, MOST_KINDS = 8 };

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

void update_describe_blocks(const Update *update, Text *text)
{
    const Design *design = &update->design;
    const int64_t rows = update->head - design->heavy - design->apex,
                  groups = design->groups - (design->heavy ? design->c : 0);
    text_add(text, "%s triangle block%s", digits(design_blocks(design)).text,
             plural(design_blocks(design)));
    if (design->kind == DESIGN_PROJECTIVE || design->kind == DESIGN_AFFINE)
        text_add(text, ", the %s plane of order %" PRId64, design_name(design), design->c);
    else if (design->kind == DESIGN_FIELD)
        text_add(text, " over GF(%" PRId64 ")", design->c);
    if (design->kind == DESIGN_LISTED) {
        text_add(text, " on %" PRId64 " groups: each row is loaded %.3f times", design->groups,
                 listed_mean_loads(design));
        return;
    }
    text_add(text, ": k = %" PRId64, design->k);
    if (design_zones(design) > 0)
        text_add(text, ", c = %" PRId64, design->c);
    text_add(text, ", b = %" PRId64, rows / groups);
    if (rows % groups)
        text_add(text, " or %" PRId64, rows / groups + 1);
    if (design->heavy)
        text_add(text, ", and an apex of %" PRId64, design->apex);
}

typedef struct {
    const Plan *plan;
    Text *text;
} PlanOutline;

/* One line, for a step that moves `words`. */
PRINTF_LIKE(4)
static void add_line(const PlanOutline *outline, int depth, Wide words, const char *format, ...)
{
    text_add(outline->text, "%5.1f%%  %*s", 100 * (double)words / (double)plan_moved(outline->plan),
             2 * depth, "");
    va_list arguments;
    va_start(arguments, format);
    text_add_list(outline->text, format, arguments);
    va_end(arguments);
    text_add(outline->text, "\n");
}

static const char *update_method(const Plan *plan, const Update *update)
{
    if (update->head > 0)
        return update->strategy;
    return update->rows <= plan->blocking.whole ? "one triangle" : "square tiles";
}

/* The parts of an update that streams so many terms in all. */
static void add_update_parts(const PlanOutline *outline, int depth, const Update *update,
                             Wide terms)
{
    if (update->head == 0)
        return;
    Text blocks = {0};
    int64_t in_blocks = update_design_cost(update, &outline->plan->blocking).streamed;
    int64_t in_strip = update->cost.streamed - in_blocks;
    update_describe_blocks(update, &blocks);
    add_line(outline, depth, terms * in_blocks, "%s", text_string(&blocks));
    text_free(&blocks);
    Zones zones[MOST_ZONE_SIZES];
    for (int i = 0, sizes = update_zones(update, zones); i < sizes; i++) {
        const Update *zone = plan_update(outline->plan, zones[i].rows);
        in_strip -= zones[i].count * zone->cost.streamed;
        add_line(outline, depth, terms * zones[i].count * zone->cost.streamed,
                 "%s zone%s of %s row%s: %s", digits(zones[i].count).text, plural(zones[i].count),
                 digits(zone->rows).text, plural(zone->rows), update_method(outline->plan, zone));
        /* The first size stands for the others, which differ little. */
        if (i == 0)
            add_update_parts(outline, depth + 1, zone, terms * zones[i].count);
    }
    if (update->head < update->rows)
        add_line(outline, depth, terms * in_strip, "a strip of l = %s row%s: square tiles",
                 digits(update->rows - update->head).text, plural(update->rows - update->head));
}

/* What one child of the root moves, by kind of block. */
typedef struct {
    const Plan *plan;
    const Block *kind[MOST_KINDS];
    Cost of_kind[MOST_KINDS], of_updates, total;
    int kinds;
    const Tiling *stages, *strips;
    const Update *largest; /* update, */
    int64_t terms;         /* and the terms that it adds */
    size_t updates;
} PassSummary;

static Cost *cost_of_kind(PassSummary *summary, const Block *block)
{
    int i = 0;
    while (i < summary->kinds && strcmp(summary->kind[i]->meaning, block->meaning) != 0)
        i++;
    if (i == MOST_KINDS)
        die("internal error: a pass has too many kinds of block");
    summary->kind[i] = block;
    summary->kinds += i == summary->kinds;
    return &summary->of_kind[i];
}

static bool summarise(void *context, const Visit *visit)
{
    PassSummary *summary = context;
    const Step *step = visit->step;
    if (step->tiling.end)
        *(step->tiling.strip ? &summary->strips : &summary->stages) = &step->tiling;
    if (!step->block)
        return true;
    Cost cost = visit_cost(visit, &summary->plan->problem, &summary->plan->blocking);
    cost_add(&summary->total, cost, visit->weight);
    cost_add(visit->update ? &summary->of_updates : cost_of_kind(summary, step->block), cost,
             visit->weight);
    summary->updates += visit->update != NULL;
    if (visit->update && (!summary->largest || summary->largest->rows < visit->update->rows)) {
        summary->largest = visit->update;
        summary->terms = span_size(visit->scope->range[RANGE_TERMS]);
    }
    return false;
}

static void add_widths(const Tiling *stages, Text *text)
{
    size_t count = stages->count;
    text_add(text, ", in %s %s%s of ", digits((int64_t)count).text,
             stages->strip ? "strip" : "stage", plural((int64_t)count));
    for (size_t i = 0; i < count; i++) {
        if (count <= MOST_WIDTHS_SHOWN || i < 3 || i + 3 >= count)
            text_add(text, "%s%" PRId64, i ? ", " : "",
                     stages->end[i] - (i ? stages->end[i - 1] : 0));
        else if (i == 3)
            text_add(text, ", ...");
    }
}

static void add_updates(const PlanOutline *outline, const PassSummary *summary)
{
    const Update *largest = summary->largest;
    const Cost *cost = &summary->of_updates;
    const char *method = update_method(outline->plan, largest);
    bool one = summary->updates == 1;
    if (one) {
        add_line(outline, 1, cost->streamed, "stream the terms past a triangle of %s rows: %s",
                 digits(largest->rows).text, method);
    } else {
        add_line(outline, 1, cost->streamed, "stream each stage past the triangle that it updates");
        add_line(outline, 2, (Wide)summary->terms * largest->cost.streamed,
                 "the largest, of %s rows: %s", digits(largest->rows).text, method);
    }
    add_update_parts(outline, one ? 2 : 3, largest, summary->terms);
    add_line(outline, 1, cost_moved(*cost) - cost->streamed, "%s %s",
             cost->loads > cost->streamed ? "read and write" : "write",
             one ? "that triangle, once" : "those triangles");
}

static void add_pass(const PlanOutline *outline, const Step *pass)
{
    const Plan *plan = outline->plan;
    PassSummary summary = {.plan = plan};
    plan_walk_samples(plan, pass, summarise, &summary);
    Text title = {0};
    text_add(&title, "%s", pass->routine ? pass->routine->meaning : pass->block->meaning);
    if (summary.stages && (!summary.strips || summary.stages->count > 1))
        add_widths(summary.stages, &title);
    if (summary.strips)
        add_widths(summary.strips, &title);
    add_line(outline, 0, cost_moved(summary.total), "%s", text_string(&title));
    text_free(&title);
    for (int i = 0; pass->routine && i < summary.kinds; i++)
        add_line(outline, 1, cost_moved(summary.of_kind[i]), "%s", summary.kind[i]->meaning);
    if (summary.largest)
        add_updates(outline, &summary);
}

void plan_outline(const Plan *plan, Text *text)
{
    for (int i = 0; i < plan->root->children; i++)
        add_pass(&(PlanOutline){plan, text}, plan->root->child[i]);
}
