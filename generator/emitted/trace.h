/* Stores that check and count each transfer, and lag as far as their contract allows: nothing moves
 * before `wait`, and until then the destination of a read holds NaN. */
#ifndef EMITTED_TRACE_H
#define EMITTED_TRACE_H

#include "emitted/array.h"
#include "emitted/blocks.h"
#include "tg_store.h"

#include <pthread.h>

/* What all the stores of one call share. */
typedef struct {
    FencedMemory workspace;
    pthread_t caller;
    int64_t failing_transfer; /* counted from 1; or 0 */
    BlockCursor *blocks;      /* that the transfers must follow; or null */
    int64_t transfers, loads, stores;
} Trace;

typedef struct {
    tg_tile tile;
    bool is_write;
} LaggingTransfer;

typedef struct {
    Trace *trace;
    const OperandArray *array;
    bool is_result;
    LaggingTransfer *pending;
    size_t pending_count;
} TracedStore;

/* Only the result may be written. */
tg_store traced_open(TracedStore *store, Trace *trace, const OperandArray *array, bool is_result);

/* Rejects the kernel if a transfer is still on its way. A store that is zero was never open. */
void traced_close(const TracedStore *store);

#endif
