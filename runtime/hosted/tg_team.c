/* Tasks are tickets from one counter that never resets. A round raises the limit, and ends when
 * its tickets are done, so it never waits for a thread that took none. */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE
#endif

#include "tg_team.h"

#include "tg_kernel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

/* Rounds follow each other within microseconds, and waking a sleeper takes longer than that. */
enum { YIELDS_BEFORE_SLEEP = 2000 };

struct tg_team {
    tg_task *task;
    void *argument;
    int64_t first_ticket;
    _Atomic int64_t next, limit, done;
    atomic_bool closing;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    int workers;
    pthread_t worker[];
};

static void announce(tg_team *team)
{
    pthread_mutex_lock(&team->lock);
    pthread_cond_broadcast(&team->changed);
    pthread_mutex_unlock(&team->lock);
}

static void await(tg_team *team, bool (*ready)(tg_team *))
{
    for (int i = 0; i < YIELDS_BEFORE_SLEEP; i++) {
        if (ready(team))
            return;
        sched_yield();
    }
    pthread_mutex_lock(&team->lock);
    while (!ready(team))
        pthread_cond_wait(&team->changed, &team->lock);
    pthread_mutex_unlock(&team->lock);
}

static bool is_needed(tg_team *team)
{
    return team->next < team->limit || team->closing;
}

static bool is_done(tg_team *team)
{
    return team->done == team->limit;
}

static void take_tickets(tg_team *team)
{
    for (int64_t ticket = team->next; ticket < team->limit; ticket = team->next) {
        if (!atomic_compare_exchange_weak(&team->next, &ticket, ticket + 1))
            continue;
        team->task(team->argument, ticket - team->first_ticket);
        if (++team->done == team->limit)
            announce(team);
    }
}

static void *work(void *argument)
{
    tg_team *team = argument;
    while (!team->closing) {
        take_tickets(team);
        await(team, is_needed);
    }
    return NULL;
}

TG_SHARED tg_team *tg_team_create(int threads)
{
    threads = threads > 1 ? threads : 1;
    tg_team *team = calloc(1, sizeof *team + (size_t)threads * sizeof(pthread_t));
    if (!team)
        return NULL;
    pthread_mutex_init(&team->lock, NULL);
    pthread_cond_init(&team->changed, NULL);
    while (team->workers + 1 < threads &&
           pthread_create(&team->worker[team->workers], NULL, work, team) == 0)
        team->workers++;
    return team;
}

TG_SHARED void tg_team_free(tg_team *team)
{
    if (!team)
        return;
    team->closing = true;
    announce(team);
    for (int i = 0; i < team->workers; i++)
        pthread_join(team->worker[i], NULL);
    pthread_cond_destroy(&team->changed);
    pthread_mutex_destroy(&team->lock);
    free(team);
}

TG_SHARED int tg_team_threads(const tg_team *team)
{
    return team->workers + 1;
}

TG_SHARED void tg_team_offer(tg_team *team, tg_task *task, void *argument, int64_t count)
{
    team->task = task;
    team->argument = argument;
    team->first_ticket = team->limit;
    team->limit += count;
    if (count > 1)
        announce(team);
}

TG_SHARED void tg_team_join(tg_team *team)
{
    take_tickets(team);
    await(team, is_done);
}

TG_SHARED void tg_team_yield(void)
{
    sched_yield();
}
