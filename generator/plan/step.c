#include "plan/step.h"

#include "base/integer.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

void *pool_keep(StepPool *pool, const void *item, size_t bytes)
{
    void *copy = memcpy(allocate(bytes, 1), item, bytes);
    APPEND(pool->item, pool->count, copy);
    return copy;
}

void pool_free(StepPool *pool)
{
    for (size_t i = 0; i < pool->count; i++)
        free(pool->item[i]);
    free(pool->item);
    *pool = (StepPool){0};
}

static const Step *keep(StepPool *pool, Step step)
{
    int below = step.routine ? step.routine->body->height : 0;
    for (int i = 0; i < step.children; i++)
        below = step.child[i]->height > below ? step.child[i]->height : below;
    step.height = below + (step.kind == STEP_NEST);
    return pool_keep(pool, &step, sizeof step);
}

const Step *step_sequence(StepPool *pool, const Step *first, const Step *second, const Step *third,
                          const Step *fourth)
{
    const Step *given[MOST_CHILDREN] = {first, second, third, fourth};
    Step step = {.kind = STEP_SEQUENCE};
    for (int i = 0; i < MOST_CHILDREN; i++)
        if (given[i])
            step.child[step.children++] = given[i];
    return keep(pool, step);
}

const Step *step_nest(StepPool *pool, RangeName range, Extent extent, Tiling tiling,
                      const Step *body)
{
    return keep(pool, (Step){STEP_NEST, .child = {body}, .children = 1, .range = range,
                             .extent = extent, .tiling = tiling});
}

const Step *step_design(StepPool *pool, const Block *block, const Step *strip)
{
    return keep(pool, (Step){STEP_DESIGN, .child = {strip}, .children = 1, .block = block,
                             .rows = ALL(TRIANGLE), .columns = ALL(TRIANGLE), .terms = ALL(TERMS)});
}

const Step *step_tile(StepPool *pool, const Block *block, Extent rows, Extent columns, Extent terms)
{
    return keep(pool, (Step){STEP_BLOCK, .block = pool_keep(pool, block, sizeof *block),
                             .rows = rows, .columns = columns, .terms = terms});
}

const Step *step_triangle(StepPool *pool, const Block *block, Extent rows, Extent terms)
{
    return step_tile(pool, block, rows, rows, terms);
}

const Step *step_call(StepPool *pool, const Routine *routine, Extent first, Extent second)
{
    return keep(pool, (Step){STEP_CALL, .routine = routine, .argument = {first, second}});
}

const Step *step_pass(StepPool *pool, const char *name, const char *meaning, const Loops *loops,
                      const Step *body)
{
    Routine routine = {name, meaning, .body = body, .loops = loops};
    return step_call(pool, pool_keep(pool, &routine, sizeof routine), (Extent){0}, (Extent){0});
}

const Step *step_stages(StepPool *pool, const char *meaning, Tiling stages, const Step *body)
{
    Routine routine = {"run_stage", meaning, {RANGE_STAGE}, 1, .body = body};
    return step_nest(
        pool, RANGE_STAGE, ALL(N), stages,
        step_call(pool, pool_keep(pool, &routine, sizeof routine), ALL(STAGE), (Extent){0}));
}

const Step *step_when(StepPool *pool, Extent guard, int64_t least, int64_t most, const Step *step)
{
    Step guarded = *step;
    guarded.guard = guard;
    guarded.least = least;
    guarded.most = most;
    return least <= most && most > 0 ? keep(pool, guarded) : NULL;
}

const char *range_name(RangeName range)
{
    static const char *const names[RANGE_COUNT] = {
        "n", "m", "depth", "stage", "triangle", "terms", "head", "rows", "columns", "trapezoid"};
    return names[range];
}

bool block_overwrites(const Block *block)
{
    return block->start != START_SCALED && block->start != START_RESULT;
}

bool block_is_lower(const Block *block)
{
    return block->shape == BLOCK_TRIANGLE || block->shape == BLOCK_TRAPEZOID ||
           block->shape == BLOCK_CLIPPED;
}

static bool extents_are_equal(Extent a, Extent b)
{
    return a.first.range == b.first.range && a.first.is_end == b.first.is_end &&
           a.last.range == b.last.range && a.last.is_end == b.last.is_end;
}

static bool tilings_are_alike(const Tiling *a, const Tiling *b)
{
    return a->short_first == b->short_first && a->descending == b->descending &&
           a->by_strip == b->by_strip && !a->end == !b->end && !a->strip == !b->strip;
}

/* A kernel's blocks and routines are known by their names, as they are in C. */
static bool have_same_work(const Step *a, const Step *b)
{
    const Extent of_a[] = {a->guard, a->extent,      a->rows,       a->columns,
                           a->terms, a->argument[0], a->argument[1]};
    const Extent of_b[] = {b->guard, b->extent,      b->rows,       b->columns,
                           b->terms, b->argument[0], b->argument[1]};
    for (size_t i = 0; i < COUNT_OF(of_a); i++)
        if (!extents_are_equal(of_a[i], of_b[i]))
            return false;
    return a->kind == b->kind && a->least == b->least && a->most == b->most &&
           a->range == b->range && (!a->block || strcmp(a->block->name, b->block->name) == 0) &&
           (!a->routine || strcmp(a->routine->name, b->routine->name) == 0);
}

bool steps_are_alike(const Step *a, const Step *b)
{
    bool alike = have_same_work(a, b) && tilings_are_alike(&a->tiling, &b->tiling) &&
                 a->children == b->children &&
                 (!a->routine || steps_are_alike(a->routine->body, b->routine->body));
    for (int i = 0; alike && i < a->children; i++)
        alike = steps_are_alike(a->child[i], b->child[i]);
    return alike;
}

int64_t tiling_row(const Tiling *tiling, int64_t row, int64_t n)
{
    const int64_t lost = max(tiling->end[tiling->count - 1] - n, 0);
    if (lost == 0)
        return row;
    return tiling->short_first ? max(row - lost, 0) : min(row, n);
}
