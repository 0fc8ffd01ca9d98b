#include "emitted/trace.h"

#include "base/memory.h"
#include "emitted/child.h"

#include <stdlib.h>
#include <string.h>

static noreturn void reject_transfer(const TracedStore *store, const LaggingTransfer *transfer,
                                     const char *reason)
{
    const tg_tile *tile = &transfer->tile;
    child_reject("its %s of %zu × %zu words at line %" PRId64 ", word %" PRId64 " of %s %s",
                 transfer->is_write ? "write" : "read", tile->lines, tile->length,
                 (int64_t)tile->line, (int64_t)tile->position, store->array->name, reason);
}

static bool is_within(uint64_t first, uint64_t count, IndexRun run)
{
    return first >= (uint64_t)run.first && first < (uint64_t)run.end && count > 0 &&
           count <= (uint64_t)run.end - first;
}

/* The stored part is convex, so the first and the last line decide. */
static bool is_stored(const OperandArray *array, const tg_tile *tile)
{
    return is_within(tile->line, tile->lines, (IndexRun){0, array_lines(array)}) &&
           is_within(tile->position, tile->length,
                     array_stored_words(array, (int64_t)tile->line)) &&
           is_within(tile->position, tile->length,
                     array_stored_words(array, (int64_t)(tile->line + tile->lines - 1)));
}

static bool is_in_workspace(const FencedMemory *workspace, const tg_tile *tile)
{
    const Wide start = (Wide)(uintptr_t)tile->data - (uintptr_t)workspace->data;
    const Wide words = (Wide)(tile->lines - 1) * tile->stride + tile->length;
    return start >= 0 && words <= ((Wide)workspace->bytes - start) / tile->word_bytes;
}

/* What is wrong with the transfer, or null. */
static const char *objection(const TracedStore *store, const LaggingTransfer *transfer)
{
    const Trace *trace = store->trace;
    const tg_tile *tile = &transfer->tile;
    if (!pthread_equal(pthread_self(), trace->caller))
        return "comes from another thread than the caller's";
    if (trace->failing_transfer && trace->transfers >= trace->failing_transfer)
        return "follows a transfer that failed";
    if (tile->word_bytes != store->array->word_bytes)
        return "has words of the wrong size";
    if (transfer->is_write && !store->is_result)
        return "would change an input";
    if (!is_stored(store->array, tile))
        return "leaves the part that is stored";
    return is_in_workspace(&trace->workspace, tile) ? NULL : "leaves the workspace";
}

static char *line_in_workspace(const tg_tile *tile, size_t y)
{
    return (char *)tile->data + y * tile->stride * tile->word_bytes;
}

static void count(const TracedStore *store, const LaggingTransfer *transfer)
{
    Trace *trace = store->trace;
    const tg_tile *tile = &transfer->tile;
    *(transfer->is_write ? &trace->stores : &trace->loads) += (int64_t)(tile->lines * tile->length);
    if (trace->blocks && transfer->is_write)
        blocks_follow_write(trace->blocks, tile, trace->loads);
}

static int begin(TracedStore *store, LaggingTransfer transfer)
{
    const tg_tile *tile = &transfer.tile;
    const char *reason = objection(store, &transfer);
    if (reason)
        reject_transfer(store, &transfer, reason);
    if (++store->trace->transfers == store->trace->failing_transfer)
        return -1;
    count(store, &transfer);
    for (size_t y = 0; y < tile->lines && !transfer.is_write; y++)
        memset(line_in_workspace(tile, y), NAN_BYTE, tile->length * tile->word_bytes);
    APPEND(store->pending, store->pending_count, transfer);
    return 0;
}

static int begin_read(void *store, const tg_tile *tile)
{
    return begin(store, (LaggingTransfer){*tile, false});
}

static int begin_write(void *store, const tg_tile *tile)
{
    return begin(store, (LaggingTransfer){*tile, true});
}

static void complete(const TracedStore *store, const LaggingTransfer *transfer)
{
    const tg_tile *tile = &transfer->tile;
    const size_t bytes = tile->length * tile->word_bytes;
    for (size_t y = 0; y < tile->lines; y++) {
        char *slow = array_word(store->array, (int64_t)(tile->line + y), (int64_t)tile->position);
        char *fast = line_in_workspace(tile, y);
        for (size_t x = 0; x < bytes && !transfer->is_write; x += tile->word_bytes)
            if (array_is_poison(store->array, slow + x))
                reject_transfer(store, transfer, "takes a word that has no value yet");
        memcpy(transfer->is_write ? slow : fast, transfer->is_write ? fast : slow, bytes);
    }
}

/* The last comes first, since a kernel may assume no order among the transfers on their way. */
static int complete_all(void *user)
{
    TracedStore *store = user;
    while (store->pending_count > 0)
        complete(store, &store->pending[--store->pending_count]);
    free(store->pending);
    store->pending = NULL;
    return 0;
}

tg_store traced_open(TracedStore *store, Trace *trace, const OperandArray *array, bool is_result)
{
    *store = (TracedStore){.trace = trace, .array = array, .is_result = is_result};
    return (tg_store){
        .read = begin_read, .write = begin_write, .wait = complete_all, .user = store};
}

void traced_close(const TracedStore *store)
{
    if (store->pending_count > 0)
        reject_transfer(store, store->pending, "is still on its way when it returns");
}
