/* A cap on bandwidth, shared by any number of files and threads. */
#ifndef TG_THROTTLE_H
#define TG_THROTTLE_H

#include <stddef.h>
#include <stdint.h>

/* Set the rate, and leave the rest zero. */
typedef struct {
    int64_t bytes_per_second;   /* or 0 for no cap */
    _Atomic int64_t paid_until; /* in nanoseconds */
} tg_throttle;

/* Returns once `bytes` more are within the cap. Idle time earns no credit. */
void tg_throttle_pay(tg_throttle *throttle, size_t bytes);

#endif
