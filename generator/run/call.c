#include "run/call.h"

#include "run/checkpoints.h"
#include "run/host.h"
#include "run/mirror.h"
#include "run/stores.h"
#include "tg_kernel.h"

/* A symmetric result takes the shift itself, after the kernel. */
static int shifted_operand(const Kernel *kernel)
{
    for (int i = 0; i < kernel_operands(kernel) && kernel->result != STRUCTURE_SYMMETRIC; i++)
        if (kernel->operand[i].structure == STRUCTURE_SYMMETRIC)
            return i;
    return -1;
}

CallArguments call_arguments(const Problem *problem, double shift)
{
    const Kernel *kernel = problem->kernel;
    return (CallArguments){.n = (size_t)problem->n,
                           .m = (size_t)problem->m,
                           .alpha = problem->alpha,
                           .beta = problem->beta,
                           .last = kernel_result(kernel),
                           .has_result_store = kernel->result_store != NULL,
                           .shifted = shift != 0 ? shifted_operand(kernel) : -1,
                           .shift = shift};
}

void call_files(const Kernel *kernel, const RouteStep *step, Matrix file[KERNEL_FILES])
{
    for (int i = 0; i < MOST_OPERANDS; i++) {
        const Matrix *matrix = step->operand[i];
        bool is_line = kernel->operand[i].structure == STRUCTURE_DIAGONAL;
        file[i] = !matrix ? (Matrix){0} : is_line ? matrix_flat(matrix) : *matrix;
    }
    file[RESULT_FILE] = *step->to;
}

int call_on_stores(const Compiled *compiled, tg_link *link, const CallArguments *arguments,
                   const tg_store store[KERNEL_FILES], tg_call *call)
{
    const int last = arguments->last, shifted = arguments->shifted;
    ShiftedStore shifting = {.shift = arguments->shift};
    tg_store passed[KERNEL_FILES] = {0};
    const tg_store *operand[KERNEL_FILES];
    for (int i = 0; i < KERNEL_FILES; i++) {
        passed[i] = store[i <= last ? i : RESULT_FILE];
        operand[i] = &passed[i];
    }
    if (shifted >= 0) {
        shifting.plain = store[shifted];
        passed[shifted] = shifted_store(&shifting);
    }
    SplitStore split = {passed[last], store[RESULT_FILE]};
    if (!arguments->has_result_store)
        passed[last] = store[last].read ? split_store(&split) : store[RESULT_FILE];
    int status = compiled->on_stores(link, arguments->n, arguments->m, arguments->alpha,
                                     arguments->beta, operand, call);
    shifted_store_free(&shifting);
    return status;
}

/* With many threads, one of them could not read for all the others. */
static bool is_crowded(const Problem *problem)
{
    enum { MOST_FED_BY_ONE = 4 };
    return problem->threads >= host_usable_cores() && problem->threads <= MOST_FED_BY_ONE;
}

/* A kernel for any N would allocate the workspace of its largest. */
static int call_in_workspace(const Run *run, const CallArguments *arguments,
                             const tg_store store[KERNEL_FILES], tg_call *call)
{
    const Plan *plan = run->plan;
    call->workspace =
        tg_workspace_allocate((size_t)(plan->cost.peak * type_bytes(plan->problem.type)));
    const int status = call->workspace
                           ? call_on_stores(&run->compiled, NULL, arguments, store, call)
                           : TG_ERROR_MEMORY;
    tg_workspace_free(call->workspace);
    call->workspace = NULL;
    return status;
}

bool call_kernel(Run *run, const RouteStep *step, double shift, tg_call *call, int *status,
                 Error *error)
{
    const RankGroup *group = run->job->request.group;
    if (group)
        return group->call(run, step, shift, call, status, error);
    const CallArguments arguments = call_arguments(&run->plan->problem, shift);
    const bool crowded = is_crowded(&run->plan->problem);
    Matrix file[KERNEL_FILES];
    tg_disk *disk[KERNEL_FILES];
    tg_store store[KERNEL_FILES];
    call_files(run->plan->problem.kernel, step, file);
    file[RESULT_FILE].file.final = !step->mirror && plan_stores_once(run->plan);
    for (int i = 0; i < KERNEL_FILES; i++) {
        file[i].file.crowded = crowded;
        disk[i] = file[i].path ? matrix_begin(&file[i]) : NULL;
        store[i] = disk[i] ? tg_disk_store(disk[i]) : (tg_store){0};
    }
    MirrorStore mirror = {0};
    if (step->mirror)
        store[RESULT_FILE] = mirror_store_open(&mirror, disk[RESULT_FILE], step->to->rows);
    Checkpoints *checkpoints = (Checkpoints *)call->resume;
    *status = !checkpoints || checkpoints_begin(checkpoints, run->kept, run->plan, step,
                                                &store[RESULT_FILE])
                  ? call_in_workspace(run, &arguments, store, call)
                  : TG_ERROR_IO;
    bool ok = !checkpoints || checkpoints_end(checkpoints, error);
    mirror_store_close(&mirror);
    for (int i = 0; i < KERNEL_FILES; i++)
        ok = (!disk[i] || matrix_end(&file[i], disk[i], error)) && ok;
    return ok;
}
