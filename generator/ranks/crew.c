#include "ranks/crew.h"

#include "base/memory.h"
#include "ranks/order.h"
#include "tg_kernel.h"

#include <mpi.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* The leader may take long over its passes, and a rank that waits in MPI would spin meanwhile. */
static void broadcast(Order *order, bool leads)
{
    const struct timespec nap = {.tv_nsec = 1000000};
    MPI_Request request;
    MPI_Ibcast(order, sizeof *order, MPI_BYTE, 0, MPI_COMM_WORLD, &request);
    for (int done = leads; !done; nanosleep(&nap, NULL))
        MPI_Request_get_status(request, &done, MPI_STATUS_IGNORE);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
}

/* `all` is null but for the leader. */
static int take_part(const Order *order, Compiled *compiled, tg_call *call, Account *all)
{
    Account own;
    int status = order_carry_out(order, compiled, call, &own);
    MPI_Gather(&own, sizeof own, MPI_BYTE, all, sizeof own, MPI_BYTE, 0, MPI_COMM_WORLD);
    return status;
}

static bool locate(const Run *run, const Matrix *matrix, Place *place, Error *error)
{
    if (!matrix)
        return true;
    const char *name = matrix == run->route.output ? run->output.temporary
                       : matrix->scratch           ? matrix->scratch_name
                                                   : matrix->path;
    place->offset = matrix->file.offset;
    place->ld = matrix->file.width;
    return realpath(name, place->path) || fail_errno(error, "find", name);
}

static bool explain(const Account *account, int64_t rank, const Matrix *matrix, Error *error)
{
    Error cause;
    if (account->fault == FAULT_KERNEL)
        error_set(&cause, STATUS_SYSTEM, "%s", account->reason);
    else if (account->fault == FAULT_OPEN)
        error_set(&cause, STATUS_SYSTEM,
                  "cannot open %s%s: %s\nall ranks must see the input, the output's folder and any "
                  "--scratch at the same paths",
                  matrix->scratch ? "a scratch file in " : "", matrix->path,
                  strerror(account->cause));
    else
        matrix_explain(matrix, account->fault == FAULT_WRITE, account->cause, &cause);
    return fail(error, STATUS_SYSTEM, "rank %" PRId64 " %s", rank, cause.message);
}

static void add_up(Run *run, const Account *account, tg_counters *total)
{
    const Problem *problem = &run->plan->problem;
    Share *share = run->outcome.share = allocate((size_t)problem->ranks, sizeof *share);
    *total = (tg_counters){0};
    for (const Account *it = account; it < account + problem->ranks; it++) {
        *share++ = (Share){it->counted.loads, it->counted.stores, it->sent, it->received,
                           .peak = (int64_t)it->counted.peak_words};
        total->loads += it->counted.loads;
        total->stores += it->counted.stores;
        tg_hold(total, (int64_t)it->counted.peak_words);
        run->outcome.sent += it->sent;
    }
    access_count(&run->job->access, false, (int64_t)total->loads * type_bytes(problem->type));
    access_count(&run->job->access, true, (int64_t)total->stores * type_bytes(problem->type));
}

static bool call_crew(Run *run, const Step *step, double shift, tg_call *call, int *status,
                      Error *error)
{
    const Problem *problem = &run->plan->problem;
    const Matrix *matrix[KERNEL_FILES] = {step->from, step->beside, step->to};
    Order order = {.kernel = problem->kernel,
                   .type = problem->type,
                   .ranks = problem->ranks,
                   .alpha = problem->alpha,
                   .beta = problem->beta,
                   .shift = shift,
                   .reads_back = sharing_reads_back(run->plan),
                   .image_bytes = run->compiled.library.image.length};
    for (int i = 0; i < KERNEL_FILES; i++)
        if (!locate(run, matrix[i], &order.place[i], error))
            return false;
    Account *account = allocate((size_t)problem->ranks, sizeof *account);
    broadcast(&order, true);
    *status = take_part(&order, &run->compiled, call, account);
    if (!run->outcome.share)
        add_up(run, account, &call->counted);
    bool ok = true;
    for (int64_t rank = 0; ok && rank < problem->ranks; rank++)
        ok = account[rank].fault == FAULT_NONE ||
             explain(&account[rank], rank, matrix[account[rank].file], error);
    free(account);
    return ok;
}

bool crew_join(Crew *crew)
{
    int provided = 0, rank = 0, ranks = 0, here = 0;
    MPI_Comm machine;
    /* We use no shared file pointers, and these kinds of Open MPI's make files beside ours. One of
     * them also overflows on a long path. */
    setenv("OMPI_MCA_sharedfp", "^individual,lockedfile", false);
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &here);
    MPI_Comm_free(&machine);
    MPI_Allreduce(MPI_IN_PLACE, &here, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
    *crew = (Crew){ranks, here, call_crew};
    return rank == 0;
}

void crew_leave(void)
{
    MPI_Finalize();
}

Status crew_serve(void)
{
    for (;;) {
        Order order = {0};
        broadcast(&order, false);
        if (order.dismisses)
            return order.status;
        Compiled compiled = {0};
        take_part(&order, &compiled, &(tg_call){0}, NULL);
        compiled_free(&compiled);
    }
}

void crew_dismiss(Status status)
{
    broadcast(&(Order){.dismisses = true, .status = status}, true);
}
