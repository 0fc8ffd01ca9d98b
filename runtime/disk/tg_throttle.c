#include "tg_throttle.h"

#include <errno.h>
#include <stdatomic.h>
#include <time.h>

/* Sleeping is too coarse for a small debt, which is left to grow. */
enum { SECOND = 1000000000, LEAST_SLEEP = 500000 };

void tg_throttle_pay(tg_throttle *throttle, size_t bytes)
{
    if (!throttle || throttle->bytes_per_second == 0)
        return;
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    int64_t now = time.tv_sec * SECOND + time.tv_nsec, paid = throttle->paid_until, until = 0;
    int64_t price = (int64_t)((double)bytes * SECOND / (double)throttle->bytes_per_second) + 1;
    do
        until = (paid > now ? paid : now) + price;
    while (!atomic_compare_exchange_weak(&throttle->paid_until, &paid, until));
    if (until - now < 2 * LEAST_SLEEP)
        return;
    until -= LEAST_SLEEP;
    time = (struct timespec){until / SECOND, until % SECOND};
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL) == EINTR)
        continue;
}
