/* What generated code needs from the runtime. Programs include the kernel's own header instead. */
#ifndef TG_KERNEL_H
#define TG_KERNEL_H

#include "tg_store.h"

#include <stdbool.h>

/* Marks a definition of the runtime. Every standalone kernel brings a copy, and the linker keeps
 * one. */
#ifndef TG_SHARED
#define TG_SHARED __attribute__((weak))
#endif

/* Begin a transfer and count its words. They return 0 or TG_ERROR_IO. */
int tg_read(const tg_store *store, const tg_tile *tile, tg_counters *counters);
int tg_write(const tg_store *store, const tg_tile *tile, tg_counters *counters);

/* Like tg_read, for words that the caller will copy: on a memory store it points `tile` at the
 * matrix itself, which saves copying them twice. */
int tg_view(const tg_store *store, tg_tile *tile, tg_counters *counters);

/* Completes every transfer begun on `store`. */
int tg_wait(const tg_store *store);

/* Whether `store` can serve lines of `length` words. */
bool tg_can_read(const tg_store *store, int64_t length);
bool tg_can_write(const tg_store *store, int64_t length);

/* Records that `words` words of the workspace are in use. */
void tg_hold(tg_counters *counters, int64_t words);

/* Hosted builds only. The allocation is aligned for vectors, or null. */
void *tg_workspace_allocate(size_t bytes);
void tg_workspace_free(void *workspace);

static inline int64_t tg_min(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t tg_max(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

/* Division by a positive number, rounded down and up. */
static inline int64_t tg_floor_div(int64_t a, int64_t b)
{
    return a >= 0 ? a / b : -((b - 1 - a) / b);
}

static inline int64_t tg_ceil_div(int64_t a, int64_t b)
{
    return -tg_floor_div(-a, b);
}

#endif
