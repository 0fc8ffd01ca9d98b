/* A set of elements is known by its size and a fingerprint: the sum of f(row)·g(column), for two
 * hash functions. So a rectangle costs only its two sides, and the order of writes is free. */
#include "emitted/blocks.h"

#include "base/memory.h"
#include "emitted/child.h"
#include "kernels/operands.h"
#include "plan/direct.h"
#include "plan/resident.h"

#include <stdlib.h>

enum { MOST_FOLLOWED_TILES = 1 << 22 };

typedef struct {
    int64_t words;
    uint64_t fingerprint;
} ElementSet;

typedef struct {
    const char *name;
    ElementSet stored;
    int64_t loads; /* of this block and all before it */
} ExpectedBlock;

struct BlockCursor {
    const Problem *problem;
    const Blocking *blocking;
    ExpectedBlock *block;
    size_t count, next;
    int64_t listed_loads;
    ElementSet written; /* of the next block */
};

static uint64_t hash(int64_t index, bool is_row)
{
    uint64_t bits = (2 * (uint64_t)index + 1 + is_row) * UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 29) * UINT64_C(0xD1342543DE82EF95);
    return (bits ^ bits >> 32) | 1;
}

static uint64_t hash_sum(Span span, bool is_row)
{
    uint64_t sum = 0;
    for (int64_t index = span.first; index < span.last; index++)
        sum += hash(index, is_row);
    return sum;
}

static void add_rectangle(ElementSet *set, Span rows, Span columns, bool transposed)
{
    set->words += span_size(rows) * span_size(columns);
    set->fingerprint += hash_sum(rows, !transposed) * hash_sum(columns, transposed);
}

static void add_triangle(ElementSet *set, Span rows)
{
    uint64_t columns = 0;
    set->words += triangle(span_size(rows));
    for (int64_t i = rows.first; i < rows.last; i++) {
        columns += hash(i, false);
        set->fingerprint += hash(i, true) * columns;
    }
}

static void expect(BlockCursor *cursor, const Block *block, ElementSet stored, Wide loads)
{
    cursor->listed_loads += (int64_t)loads;
    if (stored.words > 0)
        APPEND(cursor->block, cursor->count,
               ((ExpectedBlock){block->name, stored, cursor->listed_loads}));
}

static void add_tile(void *set, Span rows, Span columns, bool diagonal)
{
    if (diagonal)
        add_triangle(set, rows);
    else
        add_rectangle(set, rows, columns, false);
}

static void add_groups(void *set, const ResidentBlock *block)
{
    resident_list_tiles(block, add_tile, set);
}

static void expect_design(BlockCursor *cursor, const Visit *visit)
{
    const Update *update = visit->update;
    const Cost whole = visit_cost(visit, cursor->problem, cursor->blocking);
    const int64_t terms = span_size(visit->scope->range[RANGE_TERMS]);
    for (int64_t index = 0; index < design_blocks(&update->design); index++) {
        ElementSet stored = {0};
        design_list_block(visit, index, add_groups, &stored);
        const Streaming each =
            design_block_cost(&update->design, update->head, cursor->blocking, index);
        expect(cursor, visit->step->block, stored,
               each.streamed * terms + (whole.loads > whole.streamed ? stored.words : 0));
    }
}

static ElementSet stored_by(const Step *step, const Scope *scope)
{
    const Block *block = step->block;
    const Span rows = scope_span(scope, step->rows), columns = scope_span(scope, step->columns),
               terms = scope_span(scope, step->terms);
    ElementSet stored = {0};
    if (block_is_lower(block)) {
        add_triangle(&stored, columns);
        add_rectangle(&stored, (Span){columns.last, rows.last}, columns, false);
    }
    if (block->shape == BLOCK_TILE || block->shape == BLOCK_MIRRORED)
        add_rectangle(&stored, rows, columns, block->result_transposed);
    if (block->shape == BLOCK_MIRRORED && terms.first != rows.first)
        add_rectangle(&stored, terms, columns, block->result_transposed);
    return stored;
}

static bool expect_step(void *context, const Visit *visit)
{
    BlockCursor *cursor = context;
    if (visit->update)
        expect_design(cursor, visit);
    else if (visit->step->block)
        expect(cursor, visit->step->block, stored_by(visit->step, visit->scope),
               visit_cost(visit, cursor->problem, cursor->blocking).loads);
    return true;
}

/* The direct method stores nothing until its last pass is done. */
static void expect_result(BlockCursor *cursor)
{
    const Problem *problem = cursor->problem;
    ElementSet stored = {0};
    if (problem->kernel->result == STRUCTURE_GENERAL)
        add_rectangle(&stored, (Span){0, problem->n}, (Span){0, problem->m}, false);
    else
        add_triangle(&stored, (Span){0, problem->n});
    expect(cursor, &(Block){.name = "the whole result"}, stored,
           direct_cost(problem, cursor->blocking).loads);
}

bool blocks_can_follow(const Plan *plan)
{
    return !plan->distribution && plan_count_tiles(plan) <= MOST_FOLLOWED_TILES;
}

BlockCursor *blocks_open(const Plan *plan, const Problem *problem)
{
    BlockCursor *cursor = allocate(1, sizeof *cursor);
    *cursor = (BlockCursor){.problem = problem, .blocking = &plan->blocking};
    Walk walk = plan_walker(plan);
    walk.visit = expect_step;
    walk.context = cursor;
    if (plan->blocking.method == METHOD_DIRECT)
        expect_result(cursor);
    else
        walk_step(&walk, plan->root, scope_of(problem));
    return cursor;
}

void blocks_free(BlockCursor *cursor)
{
    if (cursor)
        free(cursor->block);
    free(cursor);
}

static void finish_block(BlockCursor *cursor, int64_t loads)
{
    const ExpectedBlock *block = &cursor->block[cursor->next++];
    if (cursor->written.words != block->stored.words ||
        cursor->written.fingerprint != block->stored.fingerprint)
        child_reject("block %zu of %zu (%s) stores other words than the plan's", cursor->next,
                     cursor->count, block->name);
    if (loads != block->loads)
        child_reject("by the end of block %zu of %zu (%s) it has loaded %" PRId64
                     " words, but the plan has %" PRId64,
                     cursor->next, cursor->count, block->name, loads, block->loads);
    cursor->written = (ElementSet){0};
}

void blocks_follow_write(BlockCursor *cursor, const tg_tile *tile, int64_t loads)
{
    const Problem *problem = cursor->problem;
    if (cursor->next == cursor->count)
        child_reject("it stores words after the last block of the plan");
    add_rectangle(&cursor->written,
                  (Span){(int64_t)tile->line, (int64_t)(tile->line + tile->lines)},
                  (Span){(int64_t)tile->position, (int64_t)(tile->position + tile->length)},
                  problem_by_columns(problem, kernel_result(problem->kernel)));
    if (cursor->written.words >= cursor->block[cursor->next].stored.words)
        finish_block(cursor, loads);
}
