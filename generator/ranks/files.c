#include "ranks/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static void note_fault(const RankFile *file, RankFault fault, int cause)
{
    RankReport *report = file->report;
    if (report->fault == FAULT_NONE) {
        report->fault = fault;
        report->file = file->index;
        report->cause = cause ? cause : EIO;
    }
}

void rank_report_error(RankReport *report, const Error *error)
{
    if (report->fault == FAULT_NONE) {
        report->fault = FAULT_EXPLAINED;
        snprintf(report->reason, sizeof report->reason, "%.255s", error->message);
    }
}

bool ranks_are_sound(const RankReport *report)
{
    int ok = report->fault == FAULT_NONE;
    MPI_Allreduce(MPI_IN_PLACE, &ok, 1, MPI_INT, MPI_LAND, MPI_COMM_WORLD);
    return ok;
}

static int open_alone(const RankFile *file, const char *path, int mode)
{
    const int descriptor = open(path, mode | O_CLOEXEC);
    if (descriptor < 0)
        note_fault(file, FAULT_OPEN, errno);
    return descriptor;
}

static Matrix adopt(RankFile *file, Matrix matrix, const char *path)
{
    matrix.path = path;
    matrix.scratch = false;
    matrix.scratch_name = NULL;
    matrix.access = &file->access;
    matrix.file.throttle = &file->access.throttle;
    matrix.file.descriptor = *path ? open_alone(file, path, O_RDONLY) : -1;
    return matrix;
}

static void open_decoded(const FileLocation *location, RankFile *file)
{
    file->source = adopt(file, location->source, location->path);
    file->statistics = adopt(file, location->statistics, location->statistics_path);
    file->matrix = adopt(file, location->matrix, "");
    file->matrix.path = location->path;
    file->matrix.source = &file->source;
    file->matrix.statistics = *location->statistics_path ? &file->statistics : NULL;
    file->disk = matrix_begin(&file->matrix);
}

/* A collective open that fails on some ranks alone may hang, so each tries by itself first. */
static void open_shared(const RankCall *request, RankFile *file)
{
    const FileLocation *location = &request->location[file->index];
    const bool writes = file->index == RESULT_FILE;
    const int trial = open_alone(file, location->path, writes ? O_RDWR : O_RDONLY);
    if (trial >= 0)
        close(trial);
    if (!ranks_are_sound(file->report))
        return;
    file->shared = (tg_mpi_file){.offset = location->matrix.file.offset,
                                 .ld = (size_t)location->matrix.file.width};
    errno = 0;
    if (MPI_File_open(MPI_COMM_WORLD, location->path, writes ? MPI_MODE_RDWR : MPI_MODE_RDONLY,
                      MPI_INFO_NULL, &file->shared.handle) != MPI_SUCCESS ||
        (writes && request->reads_back &&
         MPI_File_set_atomicity(file->shared.handle, true) != MPI_SUCCESS))
        note_fault(file, FAULT_OPEN, errno);
    file->is_shared = ranks_are_sound(file->report);
    file->plain = tg_mpi_file_store(&file->shared);
    file->errors = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    file->nowhere = file->errors < 0 ? -1 : open("/dev/null", O_WRONLY | O_CLOEXEC);
}

bool rank_file_open(const RankCall *request, int index, RankFile *file, RankReport *report)
{
    const FileLocation *location = &request->location[index];
    *file = (RankFile){report, index, .nowhere = -1, .errors = -1};
    if (!*location->path)
        return true;
    if (matrix_is_decoded(&location->matrix))
        open_decoded(location, file);
    else
        open_shared(request, file);
    return ranks_are_sound(report);
}

/* Open MPI prints a line for each transfer that fails, on each rank. The first rank's one message
 * says more, so stderr is shut while a tile moves. */
static int move_quietly(const RankFile *file, bool writing, const tg_tile *tile)
{
    dup2(file->nowhere, STDERR_FILENO);
    int status = (writing ? file->plain.write : file->plain.read)(file->plain.user, tile);
    dup2(file->errors, STDERR_FILENO);
    return status;
}

static int read_quietly(void *user, const tg_tile *tile)
{
    const RankFile *file = user;
    file->report->bytes_read += tile->lines * tile->length * tile->word_bytes;
    return move_quietly(file, false, tile);
}

static int write_quietly(void *file, const tg_tile *tile)
{
    return move_quietly(file, true, tile);
}

tg_store rank_file_store(RankFile *file)
{
    if (file->is_shared)
        return (tg_store){.read = read_quietly, .write = write_quietly, .user = file};
    return file->disk ? tg_disk_store(file->disk) : (tg_store){0};
}

static void close_decoded(RankFile *file)
{
    Error error;
    if (!matrix_end(&file->matrix, file->disk, &error))
        rank_report_error(file->report, &error);
    file->report->bytes_read += file->access.bytes_read;
    matrix_close(&file->source);
    matrix_close(&file->statistics);
}

/* Each machine has a cache of its own, which the first rank's sync would not reach. */
static void close_shared(RankFile *file, bool syncs)
{
    if (file->shared.error)
        note_fault(file, file->shared.error_writing ? FAULT_WRITE : FAULT_READ, file->shared.error);
    errno = 0;
    if (syncs && MPI_File_sync(file->shared.handle) != MPI_SUCCESS)
        note_fault(file, FAULT_WRITE, errno);
    if (MPI_File_close(&file->shared.handle) != MPI_SUCCESS && syncs)
        note_fault(file, FAULT_WRITE, errno);
    close(file->nowhere);
    close(file->errors);
}

void rank_file_close(RankFile *file, bool syncs)
{
    if (file->disk)
        close_decoded(file);
    if (file->is_shared)
        close_shared(file, syncs);
}
