/* One call of the kernel, as the leader sends it to every rank. */
#ifndef RANKS_ORDER_H
#define RANKS_ORDER_H

#include "run/call.h"

#include <limits.h>

typedef struct {
    char path[PATH_MAX]; /* absolute; empty if the file is not used */
    int64_t offset, ld;
} Place;

typedef struct {
    bool dismisses; /* with `status`, and then nothing else is set */
    Status status;
    Kernel kernel;
    Type type;
    int64_t ranks;
    double alpha, beta, shift;
    bool reads_back;
    size_t image_bytes;
    Place place[KERNEL_FILES];
} Order;

typedef enum { FAULT_NONE, FAULT_KERNEL, FAULT_OPEN, FAULT_READ, FAULT_WRITE } Fault;

/* What a rank tells the leader afterwards. */
typedef struct {
    tg_counters counted;
    uint64_t sent, received;
    Fault fault;
    int file, cause;  /* of a fault in a file, with its errno */
    char reason[256]; /* of a fault in loading the kernel */
} Account;

/* All ranks call this together, and get the kernel's status, or TG_ERROR_IO after any fault. The
 * leader's `compiled` is loaded, and the others' is empty. */
int order_carry_out(const Order *order, Compiled *compiled, tg_call *call, Account *account);

#endif
