#include "plan/designs/listed.h"

#include "base/integer.h"
#include "base/memory.h"

#include <stdlib.h>

typedef struct {
    int32_t *number;
    size_t count;
} ListedTable;

static void add(ListedTable *table, int64_t number)
{
    APPEND(table->number, table->count, (int32_t)number);
}

static void add_block(ListedTable *table, size_t bounds, const ListedBlock *block)
{
    for (const Member *it = block->member; it < block->member + block->count; it++)
        add(table, it->diagonal ? ~it->group : it->group);
    table->number[bounds + 1] = (int32_t)table->count;
    for (size_t i = 0; i < block->holes; i++) {
        add(table, block->hole[i].later);
        add(table, block->hole[i].earlier);
    }
    table->number[bounds + 2] = (int32_t)table->count;
}

/* templates/schedule/design.h.in describes the table. */
Design listed_design(const BlockList *list, int64_t rows, StepPool *pool)
{
    Design design = {
        .kind = DESIGN_LISTED, .groups = list->groups, .c = (int64_t)list->count, .list = list};
    const Design even = {.kind = DESIGN_CYCLIC, .groups = list->groups};
    ListedTable table = {0};
    for (int64_t group = 0; group <= list->groups; group++)
        add(&table, list->start ? list->start[group] : design_group_start(&even, rows, group));
    const size_t bounds = table.count, first_block = bounds + 2 * list->count + 1;
    do
        add(&table, (int64_t)first_block);
    while (table.count < first_block);
    for (size_t i = 0; i < list->count; i++) {
        design.k = max(design.k, (int64_t)list->block[i].count);
        add_block(&table, bounds + 2 * i, &list->block[i]);
    }
    design.table = pool_keep(pool, table.number, table.count * sizeof *table.number);
    free(table.number);
    return design;
}

size_t listed_table_length(const Design *design)
{
    return (size_t)design->table[design->groups + 1 + 2 * design->c];
}

Streaming listed_cost(const Design *design, int64_t rows, const Blocking *blocking)
{
    Streaming cost = {0};
    for (int64_t block = 0; block < design->c; block++) {
        Streaming one = design_block_cost(design, rows, blocking, block);
        cost = (Streaming){cost.streamed + one.streamed, max(cost.peak, one.peak)};
    }
    return cost;
}

double listed_mean_loads(const Design *design)
{
    const int32_t *start = design->table;
    int64_t loaded = 0;
    for (const ListedBlock *block = design->list->block; block < design->list->block + design->c;
         block++)
        for (const Member *it = block->member; it < block->member + block->count; it++)
            loaded += start[it->group + 1] - start[it->group];
    return (double)loaded / start[design->groups];
}
