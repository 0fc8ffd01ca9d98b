#include "run/checkpoints.h"

#include "base/checksum.h"
#include "base/clock.h"
#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* The shares of the work after which a checkpoint is taken: within a block, which must then be
 * written out, and after one. */
static const double share_within = 0.05, share_after = 0.02;

/* A long job takes one every five minutes too, unless that would be over a twentieth of its time.
 */
enum { SECONDS_BETWEEN = 300, WORK_FOR_EACH_PAUSE = 20 };

static bool explain(Checkpoints *it, const char *verb, int cause)
{
    errno = cause;
    error_set_errno(&it->error, verb, it->kept->scratch_folder);
    it->error.status = STATUS_SYSTEM;
    return false;
}

static int open_part(const Checkpoints *it, KeptPart part, int64_t serial, int mode)
{
    char *path = kept_part(it->kept, part, serial);
    const int descriptor = open(path, mode | O_CLOEXEC, 0600), cause = errno;
    free(path);
    errno = cause;
    return descriptor;
}

static bool open_log(Checkpoints *it)
{
    it->log.size = 0;
    it->log.descriptor = open_part(it, KEPT_UNDO, it->kept->state.serial, O_RDWR | O_CREAT);
    return (it->log.descriptor >= 0 && folder_sync(it->kept->scratch_folder)) ||
           explain(it, "write in", errno);
}

/* Its checksum follows it. */
static bool save_block(Checkpoints *it)
{
    const uint64_t sum = checksum_add(0, it->resident, it->resident_bytes);
    const int file =
        open_part(it, KEPT_BLOCK, it->kept->state.serial + 1, O_WRONLY | O_CREAT | O_TRUNC);
    const bool ok = (file >= 0 && descriptor_write(file, it->resident, it->resident_bytes, 0) &&
                     descriptor_write(file, &sum, sizeof sum, (int64_t)it->resident_bytes) &&
                     descriptor_sync(file)) ||
                    explain(it, "write in", errno);
    if (file >= 0)
        close(file);
    access_count(it->result->access, true, (int64_t)it->resident_bytes);
    return ok;
}

static bool load_block(Checkpoints *it)
{
    uint64_t sum = 0;
    const int file = open_part(it, KEPT_BLOCK, it->kept->state.serial, O_RDONLY);
    const bool ok = file >= 0 && descriptor_read(file, it->resident, it->resident_bytes, 0) &&
                    descriptor_read(file, &sum, sizeof sum, (int64_t)it->resident_bytes);
    if (file >= 0)
        close(file);
    access_count(it->result->access, false, (int64_t)it->resident_bytes);
    return (ok && sum == checksum_add(0, it->resident, it->resident_bytes)) ||
           kept_refuse(it->kept, "its copy of a block is damaged", &it->error);
}

static bool take(Checkpoints *it, KernelPlace place)
{
    const double start = seconds_now();
    if ((place.step > 0 && !save_block(it)) ||
        !(descriptor_sync(it->result->file.descriptor) ||
          matrix_explain(it->result, true, errno, &it->error)))
        return false;
    it->kept->state.place = place;
    it->kept->state.multiply_adds = it->multiply_adds;
    if (!kept_save(it->kept, &it->error))
        return false;
    it->due = seconds_now() + fmax(SECONDS_BETWEEN, WORK_FOR_EACH_PAUSE * (seconds_now() - start));
    if (it->log.descriptor < 0)
        return true;
    close(it->log.descriptor);
    return open_log(it);
}

static bool is_due(const Checkpoints *it, double share)
{
    return it->multiply_adds - it->kept->state.multiply_adds >= share * it->all_multiply_adds ||
           seconds_now() >= it->due;
}

static bool skips(tg_resume *resume)
{
    Checkpoints *it = (Checkpoints *)resume;
    const bool is_done = it->now.blocks < it->from.blocks;
    it->now = (KernelPlace){it->now.blocks + is_done, .loop = -1};
    return is_done;
}

static int64_t enter(tg_resume *resume, void *resident, size_t bytes, int64_t steps)
{
    Checkpoints *it = (Checkpoints *)resume;
    it->resident = resident;
    it->resident_bytes = bytes;
    it->now.loop++;
    it->now.step = 0;
    if (it->now.blocks > it->from.blocks || it->from.step == 0 || it->now.loop > it->from.loop)
        return 0;
    if (it->now.loop < it->from.loop)
        return steps;
    it->now.step = it->from.step;
    return load_block(it) ? it->now.step : -1;
}

static int reach(tg_resume *resume, int64_t step)
{
    Checkpoints *it = (Checkpoints *)resume;
    const bool has_advanced = step > it->now.step;
    it->now.step = step;
    return !has_advanced || !is_due(it, share_within) || take(it, it->now) ? 0 : -1;
}

static int stored(tg_resume *resume)
{
    Checkpoints *it = (Checkpoints *)resume;
    const KernelPlace place = {.blocks = ++it->now.blocks};
    return (!is_due(it, share_after) && it->log.size < it->most_logged) || take(it, place) ? 0 : -1;
}

/* To store a word again does no harm, unless its new value depends on the one in the file. */
static bool needs_log(const Plan *plan, const RouteStep *step)
{
    const int last = kernel_result(plan->problem.kernel);
    return !plan_stores_once(plan) || (!step->operand[last] && problem_reads(&plan->problem, last));
}

/* Each checkpoint takes several syncs, so small blocks share one. */
static int64_t most_logged(const Plan *plan)
{
    enum { LEAST_BYTES = 4 << 20 };
    return max(plan->cost.peak * type_bytes(plan->problem.type), LEAST_BYTES);
}

int64_t checkpoints_bytes(const Plan *plan)
{
    return 4 * most_logged(plan);
}

bool checkpoints_begin(Checkpoints *it, Kept *kept, const Plan *plan, const RouteStep *step,
                       tg_store *store)
{
    *it = (Checkpoints){{skips, enter, reach, stored},
                        kept,
                        step->to,
                        kept->state.place,
                        .multiply_adds = kept->state.multiply_adds,
                        .all_multiply_adds = problem_multiply_adds(&plan->problem),
                        .due = seconds_now() + SECONDS_BETWEEN,
                        .most_logged = most_logged(plan),
                        .log = {*store, -1, .access = step->to->access}};
    if (!needs_log(plan, step))
        return true;
    *store = undo_store(&it->log);
    return open_log(it) && undo_roll_back(&it->log);
}

bool checkpoints_end(Checkpoints *it, Error *error)
{
    if (it->log.descriptor >= 0)
        close(it->log.descriptor);
    free(it->log.pending);
    if (it->log.error)
        explain(it, "keep a log in", it->log.error);
    if (it->error.status != STATUS_DONE)
        *error = it->error;
    return it->error.status == STATUS_DONE;
}
