/* A store that also writes the mirror image of whatever is written to one triangle of it. So a
 * symmetric result is completed while each block is still in memory, and is never read back. */
#ifndef RUN_MIRROR_H
#define RUN_MIRROR_H

#include "tg_disk.h"

typedef struct {
    tg_disk *disk;
    tg_store plain;
    int64_t side;
    int32_t *written;                    /* the words so far, for each line of the matrix */
    int64_t settled_top, settled_bottom; /* complete lines that the disk has yet to be told of */
    tg_tile *line; /* those that are on their way, each as a tile of its own */
    size_t lines;
    char *buffer;
} MirrorStore;

/* For a dense matrix of that side. `mirror` must outlive the store. */
tg_store mirror_store_open(MirrorStore *mirror, tg_disk *disk, int64_t side);
void mirror_store_close(MirrorStore *mirror);

#endif
