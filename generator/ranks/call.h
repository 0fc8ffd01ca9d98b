/* One call of the kernel, which the first rank sends to all, and what each reports of it. */
#ifndef RANKS_CALL_H
#define RANKS_CALL_H

#include "run/call.h"

#include <limits.h>

typedef struct {
    char path[PATH_MAX]; /* absolute; empty if the file is not used */
    /* Their pointers and descriptors mean nothing on another rank. */
    Matrix matrix, source, statistics;
    char statistics_path[PATH_MAX];
} FileLocation;

typedef struct {
    bool ends_run; /* with `status`, and then nothing else is set */
    Status status;
    CallArguments arguments;
    bool reads_back; /* whether a rank reads from the result what another has written */
    size_t image_bytes;
    FileLocation location[KERNEL_FILES];
} RankCall;

typedef enum { FAULT_NONE, FAULT_EXPLAINED, FAULT_OPEN, FAULT_READ, FAULT_WRITE } RankFault;

typedef struct {
    tg_counters counted;
    uint64_t sent, received, bytes_read;
    RankFault fault;
    int file, cause;  /* of a fault in a file, with its errno */
    char reason[256]; /* of a fault that is explained */
} RankReport;

/* All ranks call this together, and get the kernel's status, or TG_ERROR_IO after any fault. The
 * first rank's `compiled` is loaded, and the others' is empty. */
int rank_call_perform(const RankCall *request, Compiled *compiled, tg_call *call,
                      RankReport *report);

#endif
