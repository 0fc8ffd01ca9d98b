#include "emit/schedule.h"

#include "emit/lines.h"
#include "emit/range_tables.h"
#include "emit/tables.h"
#include "kernels/operands.h"
#include "plan/ranges.h"

#include <ctype.h>
#include <stdio.h>

typedef struct {
    const Plan *plan;
    const PlanUsage *usage;
    const char *prefix;
    Bindings *bindings;
    Text *functions; /* that are complete */
    Text *body;      /* of the one that is being written */
    /* With ranges: the tree, what ends the names of its functions, and whether an earlier tree has
     * brought the update, which all of them share. */
    const Step *root;
    char suffix[24];
    bool *has_update;
} ScheduleWriter;

/* Returned by value, to be used as `span_code(...).text`. */
typedef struct {
    char text[256];
} Expression;

static Expression edge_code(const ScheduleWriter *writer, Edge edge)
{
    Expression code;
    const char *name = range_name(edge.range);
    if (edge.range > RANGE_DEPTH)
        snprintf(code.text, sizeof code.text, edge.is_end ? "span_end(%s)" : "%s.first", name);
    else if (!edge.is_end || edge.range == RANGE_DEPTH)
        snprintf(code.text, sizeof code.text, edge.is_end ? "job->depth" : "0");
    else if (problem_leaves_open(&writer->plan->problem, edge.range == RANGE_N ? SIZE_N : SIZE_M))
        snprintf(code.text, sizeof code.text, "job->%c", *name);
    else
        snprintf(code.text, sizeof code.text, "%s_%c", writer->prefix, toupper(*name));
    return code;
}

static Expression span_code(const ScheduleWriter *writer, Extent extent)
{
    Expression code;
    bool whole =
        extent.first.range == extent.last.range && !extent.first.is_end && extent.last.is_end;
    if (whole && extent.first.range > RANGE_DEPTH)
        snprintf(code.text, sizeof code.text, "%s", range_name(extent.first.range));
    else
        snprintf(code.text, sizeof code.text, "range(%.120s, %.120s)",
                 edge_code(writer, extent.first).text, edge_code(writer, extent.last).text);
    return code;
}

static void write_step(const ScheduleWriter *writer, const Step *step, int depth);

static void write_block(const ScheduleWriter *writer, const Step *step, int depth)
{
    const Block *block = step->block;
    Text call = {0};
    text_add(&call, "do_%s(job, %s", block->name, span_code(writer, step->rows).text);
    if (block->shape == BLOCK_TILE || block->shape == BLOCK_TRAPEZOID)
        text_add(&call, ", %s", span_code(writer, step->columns).text);
    if (block->shape != BLOCK_DIAGONAL && block->shape != BLOCK_CLIPPED)
        text_add(&call, ", %s", span_code(writer, step->terms).text);
    code_line(writer->body, depth, "%s);", text_string(&call));
    text_free(&call);
}

static void write_tiles(const ScheduleWriter *writer, const Step *nest, Tiling tiling, int depth)
{
    const char *name = range_name(nest->range),
               *cut = tiling.short_first ? "cut_from_end" : "cut_from_start";
    const char *index = nest->range == RANGE_ROWS ? "i" : nest->range == RANGE_COLUMNS ? "j" : "p";
    const Expression span = span_code(writer, nest->extent);
    const int number = writer->root ? range_tiling_number(writer->root, nest) : -1;
    Expression size = {"strip[j].height"};
    if (number >= 0)
        snprintf(size.text, sizeof size.text, "tiling_of(job, %d)->size", number);
    else if (tiling.by_strip && writer->root)
        size = (Expression){"strip->height"};
    else if (!tiling.by_strip)
        snprintf(size.text, sizeof size.text, "%" PRId64, tiling.size);
    bind_flag(writer->bindings, cut, true);
    if (tiling.descending)
        code_line(writer->body, depth,
                  "for (int64_t %s = count_tiles(%s, %s); %s-- > 0 && !job->status;) {", index,
                  span.text, size.text, index);
    else
        code_line(writer->body, depth,
                  "for (int64_t %s = 0; %s < count_tiles(%s, %s) && !job->status; %s++) {", index,
                  index, span.text, size.text, index);
    code_line(writer->body, depth + 1, "const struct span %s = %s(%s, %s, %s);", name, cut,
              span.text, size.text, index);
    write_step(writer, nest->child[0], depth + 1);
    text_line(writer->body, depth, "}");
}

static bool are_even(const Tiling *stages)
{
    for (size_t i = 0; i < stages->count; i++)
        if (stages->end[i] !=
            min(stages->end[0] * (int64_t)(i + 1), stages->end[stages->count - 1]))
            return false;
    return true;
}

/* Only uneven stages need a table. */
static void write_stages(const ScheduleWriter *writer, const Step *nest, int depth)
{
    const Tiling *stages = &nest->tiling;
    Text *body = writer->body, table = {0};
    if (stages->count == 1) {
        code_line(body, depth, "const struct span stage = %s;",
                  span_code(writer, nest->extent).text);
        write_step(writer, nest->child[0], depth);
        return;
    }
    if (are_even(stages)) {
        write_tiles(writer, nest, (Tiling){.size = stages->end[0]}, depth);
        return;
    }
    for (size_t i = 0; i <= stages->count; i++)
        table_add(&table, depth + 1, string_format("%" PRId64, i ? stages->end[i - 1] : 0));
    text_line(body, depth, "static const int32_t edge[] = {\n%s", text_string(&table));
    text_line(body, depth, "};");
    text_line(body, depth, "for (int p = 0; p < %zu && !job->status; p++) {", stages->count);
    text_line(body, depth + 1, "const struct span stage = range(edge[p], edge[p + 1]);");
    write_step(writer, nest->child[0], depth + 1);
    text_line(body, depth, "}");
    text_free(&table);
}

static void write_strips(const ScheduleWriter *writer, const Step *nest, int depth)
{
    const Tiling *strips = &nest->tiling;
    Text *body = writer->body, table = {0};
    for (size_t i = 0; i < strips->count; i++)
        table_add(&table, depth + 1,
                  string_format("{%" PRId64 ", %" PRId64 ", %" PRId64 ", %" PRId64 "}",
                                i ? strips->end[i - 1] : 0, strips->end[i],
                                strips->strip[i].trapezoid_end, strips->strip[i].height));
    text_line(body, depth, "static const struct {");
    text_line(body, depth + 1, "int32_t first, end, trapezoid_end, height;");
    text_line(body, depth, "} strip[] = {\n%s", text_string(&table));
    text_line(body, depth, "};");
    text_line(body, depth, "for (int j = 0; j < %zu && !job->status; j++) {", strips->count);
    code_line(body, depth + 1, "if (strip[j].first < %s || strip[j].first >= %s)",
              edge_code(writer, nest->extent.first).text,
              edge_code(writer, nest->extent.last).text);
    text_line(body, depth + 2, "continue;");
    text_line(body, depth + 1, "const struct span %s = range(strip[j].first, strip[j].end);",
              range_name(nest->range));
    text_line(body, depth + 1,
              "const struct span trapezoid = range(strip[j].first, strip[j].trapezoid_end);");
    write_step(writer, nest->child[0], depth + 1);
    text_line(body, depth, "}");
    text_free(&table);
}

/* Stages or strips, from the tables of the range of N. */
static void write_listed(const ScheduleWriter *writer, const Step *nest, int depth)
{
    const int number = range_tiling_number(writer->root, nest);
    const char *name = range_name(nest->range), *index = nest->tiling.strip ? "j" : "p",
               *loses_first = nest->tiling.short_first ? "true" : "false";
    Text *body = writer->body;
    code_line(body, depth,
              "for (int %s = 0; %s < tiling_of(job, %d)->count && !job->status; %s++) {", index,
              index, number, index);
    code_line(body, depth + 1, "const struct span %s = listed_tile(job, %d, %s, %s, %s);", name,
              number, index, loses_first, span_code(writer, nest->extent).text);
    text_line(body, depth + 1, "if (%s.count == 0)", name);
    text_line(body, depth + 2, "continue;");
    if (nest->tiling.strip) {
        text_line(body, depth + 1, "const struct listed *strip = listed_at(job, %d, j);", number);
        code_line(
            body, depth + 1,
            "const struct span trapezoid = range(%s.first, row_in(job, strip->trapezoid_end, %s));",
            name, loses_first);
    }
    write_step(writer, nest->child[0], depth + 1);
    text_line(body, depth, "}");
}

static void write_design(const ScheduleWriter *writer, const Step *step, int depth)
{
    Text strip = {0};
    ScheduleWriter inner = *writer;
    inner.body = &strip;
    write_step(&inner, step->child[0], depth);
    text_line(writer->body, depth, "%s%s;", strip.length ? "const struct span head = " : "",
              writer->usage->has_designs ? "update_head(job, triangle, terms)"
                                         : "{triangle.first, 0}");
    text_add(writer->body, "%s", text_string(&strip));
    text_free(&strip);
}

static const char *suffix_of(const ScheduleWriter *writer, const Routine *routine)
{
    return routine->body->kind == STEP_DESIGN ? "" : writer->suffix;
}

/* Adds the function after any that it calls. */
static void write_function(const ScheduleWriter *writer, const Routine *routine)
{
    Text body = {0}, head = {0};
    ScheduleWriter inner = *writer;
    inner.body = &body;
    write_step(&inner, routine->body, 1);
    if (routine->meaning) {
        text_add(&head, "%c%s.", toupper(*routine->meaning), routine->meaning + 1);
        code_comment(writer->functions, text_string(&head));
        text_free(&head);
    }
    text_add(&head, "static void do_%s%s(struct job *job", routine->name,
             suffix_of(writer, routine));
    for (int i = 0; i < routine->parameters; i++)
        text_add(&head, ", struct span %s", range_name(routine->parameter[i]));
    text_add(writer->functions, "%s)\n{\n%s}\n\n", text_string(&head), text_string(&body));
    text_free(&head);
    text_free(&body);
}

/* No routine is called from two places in a tree, but for the update by its own zones. */
static void write_call(const ScheduleWriter *writer, const Step *step, int depth)
{
    Text call = {0};
    const bool is_update = step->routine->body->kind == STEP_DESIGN;
    if (!is_update || !*writer->has_update)
        write_function(writer, step->routine);
    *writer->has_update = *writer->has_update || is_update;
    text_add(&call, "do_%s%s(job", step->routine->name, suffix_of(writer, step->routine));
    for (int i = 0; i < step->routine->parameters; i++)
        text_add(&call, ", %s", span_code(writer, step->argument[i]).text);
    code_line(writer->body, depth, "%s);", text_string(&call));
    text_free(&call);
}

static void write_guard(const ScheduleWriter *writer, const Step *step, int depth)
{
    const Expression span = span_code(writer, step->guard);
    if (step->most >= LARGEST_N)
        code_line(writer->body, depth, "if (%s.count >= %" PRId64 ") {", span.text, step->least);
    else
        code_line(writer->body, depth, "if (%s.count >= %" PRId64 " && %s.count <= %" PRId64 ") {",
                  span.text, step->least, span.text, step->most);
}

/* An update is also called with no rows, which no walk visits, so a guard that starts at 1 stays.
 */
static void write_step(const ScheduleWriter *writer, const Step *step, int depth)
{
    if (!usage_has_work(writer->usage, step))
        return;
    const bool guarded =
        step_set_has(&writer->usage->skipped, step) ||
        (step->kind == STEP_BLOCK && step->most > 0 && step->guard.last.range == RANGE_TRIANGLE);
    if (guarded)
        write_guard(writer, step, depth++);
    if (step->kind == STEP_BLOCK)
        write_block(writer, step, depth);
    else if (step->kind == STEP_DESIGN)
        write_design(writer, step, depth);
    else if (step->kind == STEP_CALL)
        write_call(writer, step, depth);
    else if (step->tiling.end && writer->root)
        write_listed(writer, step, depth);
    else if (step->tiling.end)
        (step->tiling.strip ? write_strips : write_stages)(writer, step, depth);
    else if (step->kind == STEP_NEST)
        write_tiles(writer, step, step->tiling, depth);
    else
        for (int i = 0; i < step->children; i++)
            write_step(writer, step->child[i], depth);
    if (guarded)
        text_line(writer->body, depth - 1, "}");
}

/* Ranges whose trees are alike share their functions. */
static void write_ranges(ScheduleWriter writer)
{
    const Ranges *ranges = writer.plan->ranges;
    Text calls = {0};
    size_t trees = 0;
    for (size_t i = 0; i < ranges->count; i++)
        trees += ranges_first_alike(ranges, i) == i;
    if (is_set(writer.bindings, "tilings"))
        text_line(&calls, 1, "job->plan = find_plan(job->n);");
    for (size_t i = 0; i < ranges->count; i++) {
        if (ranges_first_alike(ranges, i) < i)
            continue;
        writer.root = ranges->plan[i]->root;
        if (trees > 1) {
            snprintf(writer.suffix, sizeof writer.suffix, "_%zu", i);
            text_line(&calls, 1, "if (job->plan->tree == %zu)", i);
        }
        write_function(&writer, &(Routine){"tree", .body = writer.root});
        text_line(&calls, 1 + (trees > 1), "do_tree%s(job);", writer.suffix);
    }
    text_add(writer.functions, "static void do_schedule(struct job *job)\n{\n%s}\n\n",
             text_string(&calls));
    text_free(&calls);
}

void bind_schedule(Bindings *bindings, const Plan *plan, const PlanUsage *usage, const char *prefix)
{
    Text functions = {0};
    const ScheduleWriter writer = {plan,     usage,      prefix,
                                   bindings, &functions, .has_update = &(bool){false}};
    if (plan->ranges) {
        bind_range_tables(bindings, plan);
        write_ranges(writer);
    } else {
        write_function(&writer, &(Routine){"schedule", .body = plan->root});
    }
    bind_text(bindings, "routines", &functions);
}
