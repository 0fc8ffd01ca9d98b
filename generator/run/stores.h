/* Stores that stand in front of others. Each struct must outlive its store. */
#ifndef RUN_STORES_H
#define RUN_STORES_H

#include "tg_store.h"

/* Reads from one store and writes to another. It suits a kernel that never reads what it wrote. */
typedef struct {
    tg_store from, to;
} SplitStore;

tg_store split_store(SplitStore *split);

/* Reads a matrix as if `shift` had been added to its diagonal. Leave the rest zero. */
typedef struct {
    tg_store plain;
    double shift;
    void **pending; /* the diagonal's words that are on their way */
    size_t count, word_bytes;
} ShiftedStore;

tg_store shifted_store(ShiftedStore *shifted);
void shifted_store_free(ShiftedStore *shifted);

#endif
