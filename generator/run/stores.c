#include "run/stores.h"

#include "base/memory.h"
#include "tg_kernel.h"

#include <stdlib.h>

static int relay_read(void *user, const tg_tile *tile)
{
    const Relay *relay = user;
    return relay->from.read(relay->from.user, tile);
}

static int relay_write(void *user, const tg_tile *tile)
{
    const Relay *relay = user;
    return relay->to.write(relay->to.user, tile);
}

static int relay_wait(void *user)
{
    const Relay *relay = user;
    return tg_wait(&relay->from) | tg_wait(&relay->to);
}

tg_store relay_store(Relay *relay)
{
    return (tg_store){.read = relay_read, .write = relay_write, .wait = relay_wait, .user = relay};
}

static int shifter_read(void *user, const tg_tile *tile)
{
    Shifter *shifter = user;
    shifter->word_bytes = tile->word_bytes;
    for (size_t y = 0; y < tile->lines; y++) {
        uint64_t x = tile->line + y - tile->position;
        if (x < tile->length)
            APPEND(shifter->pending, shifter->count,
                   (char *)tile->data + (y * tile->stride + x) * tile->word_bytes);
    }
    return shifter->plain.read(shifter->plain.user, tile);
}

static int shifter_wait(void *user)
{
    Shifter *shifter = user;
    int status = tg_wait(&shifter->plain);
    for (size_t i = 0; i < shifter->count && status == 0; i++) {
        if (shifter->word_bytes == sizeof(double))
            *(double *)shifter->pending[i] += shifter->shift;
        else
            *(float *)shifter->pending[i] = (float)(*(float *)shifter->pending[i] + shifter->shift);
    }
    shifter_free(shifter);
    return status;
}

tg_store shifter_store(Shifter *shifter)
{
    return shifter->shift == 0
               ? shifter->plain
               : (tg_store){.read = shifter_read, .wait = shifter_wait, .user = shifter};
}

void shifter_free(Shifter *shifter)
{
    free(shifter->pending);
    shifter->pending = NULL;
    shifter->count = 0;
}
