/* Threads that share numbered tasks with their caller. For generated code. */
#ifndef TG_TEAM_H
#define TG_TEAM_H

#include <stdint.h>

typedef struct tg_team tg_team;
typedef void tg_task(void *argument, int64_t index);

/* A team of up to `threads`, the caller included: fewer if the system will start no more.
 * Returns null only when memory has run out. */
tg_team *tg_team_create(int threads);
void tg_team_free(tg_team *team);

/* Offers tasks 0 to count - 1 to the team, and returns at once. tg_team_join must follow. */
void tg_team_offer(tg_team *team, tg_task *task, void *argument, int64_t count);

/* Takes part in the tasks on offer, and returns when all are done. */
void tg_team_join(tg_team *team);

/* For a task that waits on an earlier one. Tasks start in order, so that one is under way. */
void tg_team_yield(void);

#endif
