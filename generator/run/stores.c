#include "run/stores.h"

#include "base/memory.h"
#include "tg_kernel.h"

#include <stdlib.h>

static int split_read(void *user, const tg_tile *tile)
{
    const SplitStore *split = user;
    return split->from.read(split->from.user, tile);
}

static int split_write(void *user, const tg_tile *tile)
{
    const SplitStore *split = user;
    return split->to.write(split->to.user, tile);
}

static int split_wait(void *user)
{
    const SplitStore *split = user;
    return tg_wait(&split->from) | tg_wait(&split->to);
}

tg_store split_store(SplitStore *split)
{
    return (tg_store){.read = split_read, .write = split_write, .wait = split_wait, .user = split};
}

static int shifted_read(void *user, const tg_tile *tile)
{
    ShiftedStore *shifted = user;
    shifted->word_bytes = tile->word_bytes;
    for (size_t y = 0; y < tile->lines; y++) {
        uint64_t x = tile->line + y - tile->position;
        if (x < tile->length)
            APPEND(shifted->pending, shifted->count,
                   (char *)tile->data + (y * tile->stride + x) * tile->word_bytes);
    }
    return shifted->plain.read(shifted->plain.user, tile);
}

static int shifted_wait(void *user)
{
    ShiftedStore *shifted = user;
    int status = tg_wait(&shifted->plain);
    for (size_t i = 0; i < shifted->count && status == 0; i++) {
        if (shifted->word_bytes == sizeof(double))
            *(double *)shifted->pending[i] += shifted->shift;
        else
            *(float *)shifted->pending[i] = (float)(*(float *)shifted->pending[i] + shifted->shift);
    }
    shifted_store_free(shifted);
    return status;
}

tg_store shifted_store(ShiftedStore *shifted)
{
    return (tg_store){.read = shifted_read, .wait = shifted_wait, .user = shifted};
}

void shifted_store_free(ShiftedStore *shifted)
{
    free(shifted->pending);
    shifted->pending = NULL;
    shifted->count = 0;
}
