#include "run/call.h"

#include "run/stores.h"

static void show_progress(void *progress, uint64_t multiply_adds)
{
    progress_add(progress, 2 * (double)multiply_adds);
}

bool call_kernel(const Run *run, const Step *step, tg_call *call, int *status, Error *error)
{
    const Problem *problem = &run->plan->problem;
    tg_disk *source = matrix_begin(step->from), *target = matrix_begin(step->to);
    tg_disk *before = step->beside ? matrix_begin(step->beside) : NULL;
    Relay relay = {tg_disk_store(before), tg_disk_store(target)};
    Shifter shifter = {.plain = tg_disk_store(source),
                       .shift = problem->kernel == KERNEL_CHOLESKY ? run->job->request.shift : 0};
    tg_store input = shifter_store(&shifter), result = before ? relay_store(&relay) : relay.to;
    call->progress = show_progress;
    call->user = &run->job->access.progress;
    progress_begin(call->user, step->name, 2 * problem_multiply_adds(problem), "FLOP");
    *status = compiled_call(&run->compiled, problem, &input, &result, call);
    bool ok = !before || matrix_end(step->beside, before, error);
    ok = matrix_end(step->from, source, error) && ok;
    ok = matrix_end(step->to, target, error) && ok;
    shifter_free(&shifter);
    return ok;
}
