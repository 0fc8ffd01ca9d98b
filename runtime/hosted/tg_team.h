/* Threads that share a kernel's work with its caller. */
#ifndef TG_TEAM_H
#define TG_TEAM_H

#include "tg_store.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tg_team tg_team;

/* A team of up to `threads`, the caller included: fewer if the system will start no more. It
 * returns null only when memory has run out. Give it as `team` in a tg_call to any kernels, one
 * call at a time. Its threads spin for a moment after each, and then sleep. They do not survive a
 * fork. */
tg_team *tg_team_create(int threads);
void tg_team_free(tg_team *team);

/* The rest is for generated code. */
typedef void tg_task(void *argument, int64_t index);

/* The call's own team, or else a new one. */
static inline tg_team *tg_team_for(const tg_call *call, int emitted_threads)
{
    return call->team ? call->team
                      : tg_team_create(call->threads > 0 ? call->threads : emitted_threads);
}

/* How many threads it has, the caller included. */
int tg_team_threads(const tg_team *team);

/* Offers tasks 0 to count - 1 to the team, and returns at once. tg_team_join must follow. */
void tg_team_offer(tg_team *team, tg_task *task, void *argument, int64_t count);

/* Takes part in the tasks on offer, and returns when all are done. */
void tg_team_join(tg_team *team);

/* For a task that waits on an earlier one. Tasks start in order, so that one is under way. */
void tg_team_yield(void);

#ifdef __cplusplus
}
#endif

#endif
