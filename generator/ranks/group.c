#include "ranks/group.h"

#include "base/memory.h"
#include "ranks/call.h"
#include "tg_kernel.h"

#include <mpi.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* The first rank may take long over its passes, and a rank that waits in MPI would spin meanwhile.
 */
static void broadcast(RankCall *request, bool is_first)
{
    const struct timespec nap = {.tv_nsec = 1000000};
    MPI_Request pending;
    MPI_Ibcast(request, sizeof *request, MPI_BYTE, 0, MPI_COMM_WORLD, &pending);
    for (int done = is_first; !done; nanosleep(&nap, NULL))
        MPI_Request_get_status(pending, &done, MPI_STATUS_IGNORE);
    MPI_Wait(&pending, MPI_STATUS_IGNORE);
}

/* `all` is null but for the first rank. */
static int take_part(const RankCall *request, Compiled *compiled, tg_call *call, RankReport *all)
{
    RankReport own;
    int status = rank_call_perform(request, compiled, call, &own);
    MPI_Gather(&own, sizeof own, MPI_BYTE, all, sizeof own, MPI_BYTE, 0, MPI_COMM_WORLD);
    return status;
}

static bool find_path(const Run *run, const Matrix *matrix, bool is_result, char *path,
                      Error *error)
{
    const char *name = matrix->scratch_name ? matrix->scratch_name
                       : is_result          ? run->output.temporary
                                            : matrix->path;
    return realpath(name, path) || fail_errno(error, "find", name);
}

static bool locate(const Run *run, const Matrix *matrix, bool is_result, FileLocation *location,
                   Error *error)
{
    if (!matrix->path)
        return true;
    location->matrix = *matrix;
    location->source = *matrix_stored(matrix);
    if (matrix->statistics)
        location->statistics = *matrix->statistics;
    return find_path(run, matrix_stored(matrix), is_result, location->path, error) &&
           (!matrix->statistics ||
            find_path(run, matrix->statistics, false, location->statistics_path, error));
}

static bool explain(const RankReport *report, int64_t rank, const Matrix *matrix, Error *error)
{
    Error cause;
    if (report->fault == FAULT_EXPLAINED)
        error_set(&cause, STATUS_SYSTEM, "%s", report->reason);
    else if (report->fault == FAULT_OPEN)
        error_set(&cause, STATUS_SYSTEM,
                  "cannot open %s%s: %s\nall ranks must see the input, the output's folder and any "
                  "--scratch at the same paths",
                  matrix->scratch ? "a scratch file in " : "", matrix->path,
                  strerror(report->cause));
    else
        matrix_explain(matrix, report->fault == FAULT_WRITE, report->cause, &cause);
    return fail(error, STATUS_SYSTEM, "rank %" PRId64 " %s", rank, cause.message);
}

static void add_up(Run *run, const RankReport *report, tg_counters *total)
{
    const Problem *problem = &run->plan->problem;
    RankCost *cost = run->outcome.by_rank = allocate((size_t)problem->ranks, sizeof *cost);
    *total = (tg_counters){0};
    for (const RankReport *it = report; it < report + problem->ranks; it++) {
        *cost++ = (RankCost){.loads = it->counted.loads,
                             .stores = it->counted.stores,
                             .sent = it->sent,
                             .received = it->received,
                             .peak = (int64_t)it->counted.peak_words};
        total->loads += it->counted.loads;
        total->stores += it->counted.stores;
        tg_hold(total, (int64_t)it->counted.peak_words);
        run->outcome.sent += it->sent;
        access_count(&run->job->access, false, (int64_t)it->bytes_read);
    }
    access_count(&run->job->access, true, (int64_t)total->stores * type_bytes(problem->type));
}

static bool call_on_ranks(Run *run, const RouteStep *step, double shift, tg_call *call, int *status,
                          Error *error)
{
    const Problem *problem = &run->plan->problem;
    Matrix file[KERNEL_FILES];
    call_files(problem->kernel, step, file);
    RankCall request = {.arguments = call_arguments(problem, shift),
                        .reads_back = distribution_reads_back(run->plan),
                        .image_bytes = run->compiled.library.image.length};
    for (int i = 0; i < KERNEL_FILES; i++)
        if (!locate(run, &file[i], i == RESULT_FILE, &request.location[i], error))
            return false;
    RankReport *report = allocate((size_t)problem->ranks, sizeof *report);
    broadcast(&request, true);
    *status = take_part(&request, &run->compiled, call, report);
    if (!run->outcome.by_rank)
        add_up(run, report, &call->counted);
    bool ok = true;
    for (int64_t rank = 0; ok && rank < problem->ranks; rank++)
        ok = report[rank].fault == FAULT_NONE ||
             explain(&report[rank], rank, &file[report[rank].file], error);
    free(report);
    return ok;
}

bool group_join(RankGroup *group)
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
    *group = (RankGroup){ranks, here, call_on_ranks};
    return rank == 0;
}

void group_leave(void)
{
    MPI_Finalize();
}

Status group_serve(void)
{
    for (;;) {
        RankCall request = {0};
        broadcast(&request, false);
        if (request.ends_run)
            return request.status;
        Compiled compiled = {0};
        take_part(&request, &compiled, &(tg_call){0}, NULL);
        compiled_free(&compiled);
    }
}

void group_finish(Status status)
{
    broadcast(&(RankCall){.ends_run = true, .status = status}, true);
}
