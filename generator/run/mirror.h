/* A store that also writes the mirror image of whatever is written to one triangle of it. So a
 * symmetric result is completed while each block is still in memory, and is never read back. */
#ifndef RUN_MIRROR_H
#define RUN_MIRROR_H

#include "tg_store.h"

/* Set `plain`, and leave the rest zero. It must outlive its store. */
typedef struct {
    tg_store plain;
    tg_tile *line; /* those that are on their way, each as a tile of its own */
    size_t lines;
    char *buffer;
} MirrorStore;

tg_store mirror_store(MirrorStore *mirror);
void mirror_store_free(MirrorStore *mirror);

#endif
