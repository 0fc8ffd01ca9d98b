#include "verify/leaves.h"

#include <stdio.h>
#include <stdlib.h>

enum { TIME_DIMENSIONS = 6 };

#define TIME "t0, t1, t2, t3, t4, t5"

/* The path down to a step. A nest at depth d names the ends of its tile a<d> and z<d>. */
typedef struct {
    const Proof *proof;
    Leaves *leaves;
    SymbolicScope scope;
    int depth;
    const char *condition;
} StepPath;

static const char *edge_of(const StepPath *path, Edge edge)
{
    const char *text = path->scope.edge[edge.range][edge.is_end];
    return text ? text : "0";
}

static void add_within(Text *text, const StepPath *path, Extent extent, char index)
{
    text_add(text, " and %s <= %c < %s", edge_of(path, extent.first), index,
             edge_of(path, extent.last));
}

static void add_shape(Text *text, View view, char index)
{
    if (view.shape == VIEW_LOWER || view.shape == VIEW_UPPER)
        text_add(text, " and p %s %c", view.shape == VIEW_LOWER ? "<=" : ">=", index);
}

/* visit -> position, for those of the block's elements and terms that meet the `terms`, which is a
 * list of conditions that each start with "and". Takes `terms`. */
static isl_union_map *visits_running(const StepPath *path, const Step *step, Text *terms)
{
    Text text = {0};
    text_add(&text, LEAF_PARAMETERS " -> { %s[" TIME "] -> [i, j, p] : exists a0, z0",
             step->block->name);
    for (int d = 1; d < TIME_DIMENSIONS; d++)
        text_add(&text, ", a%d, z%d", d, d);
    text_add(&text, " : %s", path->condition);
    for (int d = path->depth; d < TIME_DIMENSIONS; d++)
        text_add(&text, " and t%d = 0", d);
    add_within(&text, path, step->columns, 'j');
    if (step->block->shape == BLOCK_TRIANGLE || step->block->shape == BLOCK_CLIPPED)
        text_add(&text, " and j <= i");
    isl_union_map *map =
        map_from_format(path->proof->ctx, "%s%s }", text_string(&text), text_string(terms));
    text_free(&text);
    text_free(terms);
    return isl_union_map_coalesce(map);
}

static isl_union_map *streaming(const StepPath *path, const Step *step, Extent rows, Extent terms)
{
    Text text = {0};
    add_within(&text, path, rows, 'i');
    add_within(&text, path, terms, 'p');
    add_shape(&text, step->block->left, 'i');
    add_shape(&text, step->block->right, 'j');
    return visits_running(path, step, &text);
}

static isl_union_map *scaling(const StepPath *path, const Step *step)
{
    Text text = {0};
    add_within(&text, path, step->rows, 'i');
    text_add(&text, " and p = -1");
    if (step->block->shape != BLOCK_MIRRORED)
        text_add(&text, " and %s = 0", edge_of(path, step->terms.first));
    return visits_running(path, step, &text);
}

/* The block's own columns are its last terms. */
static isl_union_map *finishing(const StepPath *path, const Step *step)
{
    if (step->block->finish == FINISH_SOLVE)
        return streaming(path, step, step->rows, step->columns);
    Text text = {0};
    add_within(&text, path, step->rows, 'i');
    add_within(&text, path, step->columns, 'p');
    text_add(&text, " and p <= j");
    return visits_running(path, step, &text);
}

static void add_element(Text *text, const Kernel *kernel, View view, char index)
{
    const char *name = kernel->operand[view.operand].name;
    if (view.shape == VIEW_SYMMETRIC)
        text_add(text, "[i, j, p] -> %s[max(%c, p), min(%c, p)] : p >= 0;", name, index, index);
    else
        text_add(text, "[i, j, p] -> %s[%c, %c] : p >= 0;", name, view.transposed ? 'p' : index,
                 view.transposed ? index : 'p');
}

static void add_sources(Text *text, const Kernel *kernel, const Block *block)
{
    add_element(text, kernel, block->left, 'i');
    add_element(text, kernel, block->right, 'j');
    if (kernel->panel == PANEL_PAIRED) {
        add_element(text, kernel, block->right, 'i');
        add_element(text, kernel, block->left, 'j');
    }
    if (kernel->panel == PANEL_WEIGHTED)
        text_add(text, "[i, j, p] -> %s[p] : p >= 0;",
                 kernel->operand[kernel_weights(kernel)].name);
}

static void add_map(isl_union_map **all, isl_union_map *more)
{
    *all = isl_union_map_union(*all, more);
}

static void add_range(isl_union_set **all, isl_union_map *runs)
{
    *all = isl_union_set_union(*all, isl_union_map_range(isl_union_map_copy(runs)));
}

static void add_accesses(const StepPath *path, const Block *block, isl_union_map *runs)
{
    const Kernel *kernel = path->proof->plan->problem.kernel;
    isl_union_set *positions = isl_union_map_range(isl_union_map_copy(runs));
    Text text = {0};
    text_add(&text, "[i, j, p] -> %s[%s];", kernel->operand[kernel_result(kernel)].name,
             block->result_transposed ? "j, i" : "i, j");
    add_map(&path->leaves->writes,
            isl_union_map_intersect_domain(
                map_from_format(path->proof->ctx, "{ %s }", text_string(&text)),
                isl_union_set_copy(positions)));
    add_sources(&text, kernel, block);
    add_map(&path->leaves->reads,
            isl_union_map_intersect_domain(
                map_from_format(path->proof->ctx, "{ %s }", text_string(&text)), positions));
    text_free(&text);
}

static void add_block(const StepPath *path, const Step *step)
{
    const Block *block = step->block;
    Leaves *leaves = path->leaves;
    isl_union_map *runs = streaming(path, step, step->rows, step->terms);
    if (block->shape == BLOCK_MIRRORED)
        add_map(&runs, streaming(path, step, step->terms, step->rows));
    add_range(block_overwrites(block) ? &leaves->streamed_over : &leaves->streamed, runs);
    if (block->start == START_SCALED && path->proof->plan->problem.kernel->scales)
        add_map(&runs, scaling(path, step));
    if (block->finish != FINISH_NONE) {
        isl_union_map *finished = finishing(path, step);
        if (block->finish == FINISH_FACTOR)
            add_range(&leaves->factored, finished);
        add_map(&runs, finished);
    }
    runs = isl_union_map_coalesce(runs);
    add_accesses(path, block, runs);
    add_map(&leaves->runs, runs);
    add_map(&leaves->times,
            map_from_format(path->proof->ctx, "{ %s[" TIME "] -> [" TIME "] }", block->name));
}

static void add_step(StepPath path, const Step *step);

/* Goes down to a child, one dimension of time further, on a further condition. Takes that. */
static void descend(StepPath path, const Step *child, char *condition)
{
    if (path.depth++ == TIME_DIMENSIONS)
        die("internal error: a tree of steps is too deep to prove");
    char *both = string_format("%s and %s", path.condition, condition);
    path.condition = both;
    add_step(path, child);
    free(both);
    free(condition);
}

/* The counter t runs from 0, upwards if the nest starts at the end from which it is cut. */
static void add_nest(StepPath path, const Step *nest)
{
    const Tiling *tiling = &nest->tiling;
    const char *low = edge_of(&path, nest->extent.first), *high = edge_of(&path, nest->extent.last);
    const int d = path.depth;
    const int64_t size = tiling->size, step = tiling->descending ? -size : size;
    char first[16], last[16];
    if (size == 0)
        die("internal error: stages lie inside another step");
    snprintf(first, sizeof first, "a%d", d);
    snprintf(last, sizeof last, "z%d", d);
    char *tile =
        tiling->short_first
            ? string_format("%s = %s + %" PRId64
                            " * t%d and %s < %s <= %s and %s = max(%s - %" PRId64 ", %s)",
                            last, high, step, d, low, last, high, first, last, size, low)
            : string_format("%s = %s + %" PRId64
                            " * t%d and %s <= %s < %s and %s = min(%s + %" PRId64 ", %s)",
                            first, low, step, d, low, first, high, last, first, size, high);
    path.scope.edge[nest->range][0] = first;
    path.scope.edge[nest->range][1] = last;
    descend(path, nest->child[0], tile);
}

static void add_call(StepPath path, const Step *call)
{
    StepPath inner = path;
    for (int i = 0; i < call->routine->parameters; i++) {
        inner.scope.edge[call->routine->parameter[i]][0] = edge_of(&path, call->argument[i].first);
        inner.scope.edge[call->routine->parameter[i]][1] = edge_of(&path, call->argument[i].last);
    }
    add_step(inner, call->routine->body);
}

static void add_step(StepPath path, const Step *step)
{
    Text guarded = {0};
    text_add(&guarded, "%s", path.condition);
    if (step->most > 0)
        text_add(&guarded, " and %" PRId64 " <= %s - %s", step->least,
                 edge_of(&path, step->guard.last), edge_of(&path, step->guard.first));
    if (step->most > 0 && step->most < LARGEST_N)
        text_add(&guarded, " <= %" PRId64, step->most);
    path.condition = text_string(&guarded);
    if (step->block)
        add_block(&path, step);
    else if (step->kind == STEP_NEST)
        add_nest(path, step);
    else if (step->kind == STEP_CALL)
        add_call(path, step);
    else
        for (int i = 0; i < step->children; i++)
            descend(path, step->child[i], string_format("t%d = %d", path.depth, i));
    text_free(&guarded);
}

Leaves leaves_collect(const Proof *proof, const Step *step, SymbolicScope scope, const char *given)
{
    isl_ctx *ctx = proof->ctx;
    Leaves leaves = {isl_union_map_empty_ctx(ctx), isl_union_map_empty_ctx(ctx),
                     isl_union_map_empty_ctx(ctx), isl_union_map_empty_ctx(ctx),
                     isl_union_set_empty_ctx(ctx), isl_union_set_empty_ctx(ctx),
                     isl_union_set_empty_ctx(ctx)};
    add_step((StepPath){proof, &leaves, scope, 0, given}, step);
    return leaves;
}

void leaves_free(Leaves *leaves)
{
    isl_union_map_free(leaves->runs);
    isl_union_map_free(leaves->times);
    isl_union_map_free(leaves->reads);
    isl_union_map_free(leaves->writes);
    isl_union_set_free(leaves->streamed);
    isl_union_set_free(leaves->streamed_over);
    isl_union_set_free(leaves->factored);
}
