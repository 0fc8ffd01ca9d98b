#include "run/call.h"

#include "run/stores.h"

int call_on_stores(const Compiled *compiled, const Problem *problem, double shift,
                   const tg_store store[KERNEL_FILES], tg_call *call)
{
    Relay relay = {store[FILE_BEFORE], store[FILE_RESULT]};
    Shifter shifter = {.plain = store[FILE_SOURCE],
                       .shift = problem->kernel == KERNEL_CHOLESKY ? shift : 0};
    tg_store input = shifter_store(&shifter),
             result = relay.from.read ? relay_store(&relay) : relay.to;
    int status = compiled_call(compiled, problem, &input, &result, call);
    shifter_free(&shifter);
    return status;
}

bool call_kernel(Run *run, const Step *step, double shift, tg_call *call, int *status, Error *error)
{
    const Crew *crew = run->job->request.crew;
    if (crew)
        return crew->call(run, step, shift, call, status, error);
    tg_disk *source = matrix_begin(step->from), *target = matrix_begin(step->to);
    tg_disk *before = step->beside ? matrix_begin(step->beside) : NULL;
    const tg_store store[] = {tg_disk_store(source), before ? tg_disk_store(before) : (tg_store){0},
                              tg_disk_store(target)};
    *status = call_on_stores(&run->compiled, &run->plan->problem, shift, store, call);
    bool ok = !before || matrix_end(step->beside, before, error);
    ok = matrix_end(step->from, source, error) && ok;
    return matrix_end(step->to, target, error) && ok;
}
