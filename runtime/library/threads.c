#include "threads.h"

#include "tg_team.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

static atomic_flag is_borrowed = ATOMIC_FLAG_INIT;
static tg_team *team;

/* The variable may list a number for each level of nesting. */
int tg_threads_wanted(void)
{
    enum { MOST_THREADS = 1024 };
    const char *setting = getenv("OMP_NUM_THREADS");
    const long asked = setting ? strtol(setting, NULL, 10) : 0;
    cpu_set_t usable;
    if (asked > 0)
        return asked < MOST_THREADS ? (int)asked : MOST_THREADS;
    return sched_getaffinity(0, sizeof usable, &usable) == 0 ? CPU_COUNT(&usable) : 1;
}

/* A child has none of the team's threads, nor the one that may have borrowed it. */
static void forget_team(void)
{
    team = NULL;
    atomic_flag_clear(&is_borrowed);
}

__attribute__((constructor)) static void watch_forks(void)
{
    pthread_atfork(NULL, NULL, forget_team);
}

tg_call *tg_threads_borrow(tg_call *call)
{
    call->threads = 1;
    call->team = NULL;
    if (atomic_flag_test_and_set(&is_borrowed))
        return call;
    call->team = team = team ? team : tg_team_create(tg_threads_wanted());
    if (!team)
        atomic_flag_clear(&is_borrowed);
    return call;
}

int tg_threads_return(tg_call *call, int status)
{
    if (call->team)
        atomic_flag_clear(&is_borrowed);
    call->team = NULL;
    return status;
}
