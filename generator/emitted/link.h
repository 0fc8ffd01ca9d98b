/* Runs a kernel's ranks as threads of this process, with a link that checks and counts messages. As
 * with MPI, nothing is sure to move before the ranks agree: until then, a message's room is NaN. */
#ifndef EMITTED_LINK_H
#define EMITTED_LINK_H

#include "tg_link.h"

#include <stdint.h>

typedef struct {
    uint64_t sent, received;
} LinkBytes;

/* Calls `work` for each rank, and sets what each has moved. It rejects the kernel for anything that
 * would hang or abort under MPI. */
void link_run_ranks(int ranks, void (*work)(void *context, tg_link *link), void *context,
                    LinkBytes moved[]);

#endif
