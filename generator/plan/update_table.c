#include "plan/update_table.h"

#include "base/memory.h"

#include <stdlib.h>

/* Open addressing. The capacity is a power of two. */
struct UpdateTable {
    KnownUpdate **slot;
    size_t capacity, count;
};

UpdateTable *update_table_create(void)
{
    enum { FIRST_CAPACITY = 64 };
    UpdateTable *table = allocate(1, sizeof *table);
    table->slot = allocate(table->capacity = FIRST_CAPACITY, ITEM_SIZE(table->slot));
    return table;
}

void update_table_free(UpdateTable *table)
{
    for (size_t i = 0; i < table->capacity; i++) {
        free(table->slot[i] ? table->slot[i]->fallback : NULL);
        free(table->slot[i]);
    }
    free(table->slot);
    free(table);
}

/* The slot for `rows`, or the empty one where it belongs. */
static KnownUpdate **find_slot(const UpdateTable *table, int64_t rows)
{
    for (size_t at = (size_t)((uint64_t)rows * UINT64_C(0x9E3779B97F4A7C15) >> 32);; at++) {
        KnownUpdate **slot = &table->slot[at & (table->capacity - 1)];
        if (!*slot || (*slot)->update.rows == rows)
            return slot;
    }
}

KnownUpdate *update_table_find(const UpdateTable *table, int64_t rows)
{
    return *find_slot(table, rows);
}

static void grow(UpdateTable *table)
{
    UpdateTable old = *table;
    table->slot = allocate(table->capacity *= 2, ITEM_SIZE(table->slot));
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slot[i])
            *find_slot(table, old.slot[i]->update.rows) = old.slot[i];
    free(old.slot);
}

KnownUpdate *update_table_add(UpdateTable *table, KnownUpdate entry)
{
    if (2 * ++table->count > table->capacity)
        grow(table);
    KnownUpdate *kept = allocate(1, sizeof *kept);
    *kept = entry;
    return *find_slot(table, entry.update.rows) = kept;
}

static int compare_updates(const void *left, const void *right)
{
    int64_t a = ((const Update *)left)->rows, b = ((const Update *)right)->rows;
    return (a > b) - (a < b);
}

Update *update_table_used(const UpdateTable *table, size_t *count)
{
    Update *updates = allocate(table->count, sizeof *updates);
    *count = 0;
    for (size_t i = 0; i < table->capacity; i++)
        if (table->slot[i] && table->slot[i]->is_used)
            updates[(*count)++] = table->slot[i]->update;
    qsort(updates, *count, sizeof *updates, compare_updates);
    return updates;
}
