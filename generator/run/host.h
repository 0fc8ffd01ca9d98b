/* What this process may use of the machine. */
#ifndef RUN_HOST_H
#define RUN_HOST_H

#include <stdint.h>

/* Bytes that it could take without swapping, within its control groups' and its own limits. */
int64_t host_available_memory(void);

/* Cores that it may run on, within its control groups' quotas. */
int64_t host_usable_cores(void);

#endif
