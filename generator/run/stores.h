/* Stores that stand in front of others. Each struct must outlive its store. */
#ifndef RUN_STORES_H
#define RUN_STORES_H

#include "tg_store.h"

/* SYRK reads each word of C before it writes it, so C can come from one file and go to another. */
typedef struct {
    tg_store from, to;
} Relay;

tg_store relay_store(Relay *relay);

/* Reads a matrix as if `shift` had been added to its diagonal. Leave the rest zero. */
typedef struct {
    tg_store plain;
    double shift;
    void **pending; /* the diagonal's words that are on their way */
    size_t count, word_bytes;
} Shifter;

tg_store shifter_store(Shifter *shifter);
void shifter_free(Shifter *shifter);

#endif
