/* Moves tiles and counts them. Freestanding: memcpy is all that it needs. */
#include "tg_kernel.h"

TG_SHARED tg_store tg_memory_store(const void *data, size_t ld)
{
    union {
        const void *given;
        void *held;
    } memory = {.given = data};
    return (tg_store){.memory = memory.held, .ld = ld};
}

TG_SHARED const char *tg_status_text(int status)
{
    switch (status) {
    case 0:
        return "done";
    case TG_ERROR_ARGUMENT:
        return "invalid argument";
    case TG_ERROR_MEMORY:
        return "no memory for the workspace";
    case TG_ERROR_IO:
        return "a store failed";
    case TG_ERROR_CPU:
        return "this processor lacks the kernel's instructions";
    case TG_ERROR_STOPPED:
        return "the caller stopped it";
    default:
        return status > 0 ? "not positive definite" : "unknown error";
    }
}

static char *address_in_memory(const tg_store *store, const tg_tile *tile)
{
    size_t word = (size_t)tile->line * store->ld + (size_t)tile->position;
    return (char *)store->memory + word * tile->word_bytes;
}

static void copy_lines(char *to, size_t to_stride, const char *from, size_t from_stride,
                       const tg_tile *tile)
{
    size_t word = tile->word_bytes;
    for (size_t y = 0; y < tile->lines; y++)
        __builtin_memcpy(to + y * to_stride * word, from + y * from_stride * word,
                         tile->length * word);
}

static uint64_t tile_words(const tg_tile *tile)
{
    return (uint64_t)tile->lines * tile->length;
}

TG_SHARED int tg_read(const tg_store *store, const tg_tile *tile, tg_counters *counters)
{
    if (tile_words(tile) == 0)
        return 0;
    if (store->memory)
        copy_lines((char *)tile->data, tile->stride, address_in_memory(store, tile), store->ld,
                   tile);
    else if (store->read(store->user, tile) != 0)
        return TG_ERROR_IO;
    counters->loads += tile_words(tile);
    return 0;
}

TG_SHARED int tg_write(const tg_store *store, const tg_tile *tile, tg_counters *counters)
{
    if (tile_words(tile) == 0)
        return 0;
    if (store->memory)
        copy_lines(address_in_memory(store, tile), store->ld, (const char *)tile->data,
                   tile->stride, tile);
    else if (store->write(store->user, tile) != 0)
        return TG_ERROR_IO;
    counters->stores += tile_words(tile);
    return 0;
}

TG_SHARED int tg_view(const tg_store *store, tg_tile *tile, tg_counters *counters)
{
    if (!store->memory)
        return tg_read(store, tile, counters);
    tile->data = address_in_memory(store, tile);
    tile->stride = store->ld;
    counters->loads += tile_words(tile);
    return 0;
}

TG_SHARED int tg_wait(const tg_store *store)
{
    return store->wait && store->wait(store->user) != 0 ? TG_ERROR_IO : 0;
}

TG_SHARED bool tg_can_read(const tg_store *store, int64_t length)
{
    return store && (store->memory ? store->ld >= (uint64_t)length : store->read != NULL);
}

TG_SHARED bool tg_can_write(const tg_store *store, int64_t length)
{
    return store && (store->memory ? store->ld >= (uint64_t)length : store->write != NULL);
}

TG_SHARED void tg_hold(tg_counters *counters, int64_t words)
{
    if ((uint64_t)words > counters->peak_words)
        counters->peak_words = (uint64_t)words;
}
