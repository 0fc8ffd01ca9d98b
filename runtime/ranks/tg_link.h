/* How a kernel's ranks reach each other. For generated code, which so needs no MPI to compile. */
#ifndef TG_LINK_H
#define TG_LINK_H

#include <stddef.h>

typedef struct tg_link tg_link;

struct tg_link {
    int rank, ranks;
    /* These begin a message. Messages between two ranks keep their order, and one may be shorter
     * than the room for it. */
    void (*send)(tg_link *link, const void *data, size_t bytes, int to);
    void (*receive)(tg_link *link, void *data, size_t bytes, int from);
    /* All ranks call this, but each waits only for its own messages. */
    void (*complete)(tg_link *link);
    /* All ranks call this together. It completes the messages, and gives them all one status: an
     * error if any has one, or else the failing pivot that one may have, with its value. */
    int (*agree)(tg_link *link, int status, double *pivot);
};

#endif
