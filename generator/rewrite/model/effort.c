#include "rewrite/model/effort.h"

#include "base/polyhedra.h"

#include <signal.h>
#include <sys/time.h>

/* Both are far above what any kernel's loops need. The count gives one answer on every machine, but
 * an operation on a huge set of constraints can be slow, so the processor's time is bounded too. */
enum { MOST_OPERATIONS = 4000000, MOST_SECONDS = 10 };

static isl_ctx *volatile bounded;

static void abort_context(int signal)
{
    (void)signal;
    isl_ctx_abort(bounded); /* This only sets a flag. */
}

static void set_timer(int seconds)
{
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = seconds}, NULL);
}

isl_ctx *bounded_context(void)
{
    isl_ctx *ctx = bounded = quiet_context();
    isl_ctx_set_max_operations(ctx, MOST_OPERATIONS);
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = abort_context, .sa_flags = SA_RESTART},
              NULL);
    set_timer(MOST_SECONDS);
    return ctx;
}

void bounded_context_free(isl_ctx *ctx)
{
    set_timer(0);
    isl_ctx_free(ctx);
}

bool effort_is_spent(isl_ctx *ctx)
{
    return isl_ctx_last_error(ctx) == isl_error_quota || isl_ctx_aborted(ctx);
}
