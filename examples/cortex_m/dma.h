/* A store whose transfers are queued, and complete behind the kernel's back.
 *
 * This board has no DMA controller, so the timer's interrupt plays one. On a real part, `start`
 * programs a two-dimensional transfer, and its completion interrupt starts the next. */
#ifndef DMA_H
#define DMA_H

#include "tg_store.h"

typedef struct {
    float *words;
    size_t ld;
} DmaMatrix;

tg_store dma_store(DmaMatrix *matrix);
void dma_interrupt(void);

#endif
