#include "dma.h"

#include <stdatomic.h>

enum { QUEUE_LENGTH = 32 };

/* Strides are in words. */
typedef struct {
    float *to;
    const float *from;
    size_t to_stride, from_stride, lines, length;
} Descriptor;

static Descriptor queue[QUEUE_LENGTH];
static atomic_uint started, completed;

void dma_interrupt(void)
{
    for (; completed != started; completed++) {
        const Descriptor *next = &queue[completed % QUEUE_LENGTH];
        for (size_t y = 0; y < next->lines; y++)
            for (size_t x = 0; x < next->length; x++)
                next->to[y * next->to_stride + x] = next->from[y * next->from_stride + x];
    }
}

static int start(Descriptor descriptor)
{
    while (started - completed == QUEUE_LENGTH)
        __asm__ volatile("wfi");
    queue[started % QUEUE_LENGTH] = descriptor;
    started++;
    return 0;
}

static float *first_word(const DmaMatrix *matrix, const tg_tile *tile)
{
    return matrix->words + (size_t)tile->line * matrix->ld + (size_t)tile->position;
}

static int start_read(void *user, const tg_tile *tile)
{
    const DmaMatrix *matrix = user;
    return start((Descriptor){tile->data, first_word(matrix, tile), tile->stride, matrix->ld,
                              tile->lines, tile->length});
}

static int start_write(void *user, const tg_tile *tile)
{
    const DmaMatrix *matrix = user;
    return start((Descriptor){first_word(matrix, tile), tile->data, matrix->ld, tile->stride,
                              tile->lines, tile->length});
}

static int wait_for_all(void *user)
{
    (void)user;
    while (completed != started)
        __asm__ volatile("wfi");
    return 0;
}

tg_store dma_store(DmaMatrix *matrix)
{
    return (tg_store){
        .read = start_read, .write = start_write, .wait = wait_for_all, .user = matrix};
}
