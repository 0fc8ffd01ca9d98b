/* The updates that a planner has found, by their number of rows. */
#ifndef PLAN_UPDATE_TABLE_H
#define PLAN_UPDATE_TABLE_H

#include "plan/update.h"

typedef struct {
    Update update;
    char *fallback; /* why the strategy had nothing to offer, or null */
    bool is_used;   /* by the plan, and not just by a candidate */
} KnownUpdate;

typedef struct UpdateTable UpdateTable;

UpdateTable *update_table_create(void);
void update_table_free(UpdateTable *table);

/* Null if it is not there. An entry never moves. */
KnownUpdate *update_table_find(const UpdateTable *table, int64_t rows);

/* Takes the entry's fallback. */
KnownUpdate *update_table_add(UpdateTable *table, KnownUpdate entry);

/* The updates that are used, by rising rows. The caller frees them. */
Update *update_table_used(const UpdateTable *table, size_t *count);

#endif
