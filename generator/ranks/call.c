#include "ranks/call.h"

#include "base/memory.h"
#include "tg_mpi_file.h"
#include "tg_mpi_link.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static void note_fault(RankReport *report, RankFault fault, int file, int cause)
{
    if (report->fault == FAULT_NONE) {
        report->fault = fault;
        report->file = file;
        report->cause = cause ? cause : EIO;
    }
}

static bool no_rank_failed(const RankReport *report)
{
    int ok = report->fault == FAULT_NONE;
    MPI_Allreduce(MPI_IN_PLACE, &ok, 1, MPI_INT, MPI_LAND, MPI_COMM_WORLD);
    return ok;
}

/* The first rank sends the compiled kernel, so that no other needs a compiler or a cache. */
static void broadcast_kernel(const RankCall *request, Compiled *compiled, RankReport *report)
{
    Error error = {0};
    Library *library = &compiled->library;
    if (!library->handle)
        library->image =
            (Text){.data = allocate(request->image_bytes, 1), .length = request->image_bytes};
    MPI_Bcast(library->image.data, (int)request->image_bytes, MPI_BYTE, 0, MPI_COMM_WORLD);
    if (!library->handle && !compiled_adopt(compiled, &error)) {
        report->fault = FAULT_KERNEL;
        snprintf(report->reason, sizeof report->reason, "%.255s", error.message);
    }
}

/* A collective open that fails on some ranks alone may hang, so each tries by itself first. */
static bool open_file(const RankCall *request, int index, tg_mpi_file *file, RankReport *report)
{
    const FileLocation *location = &request->location[index];
    bool writes = index == RESULT_FILE;
    int trial = open(location->path, (writes ? O_RDWR : O_RDONLY) | O_CLOEXEC);
    if (trial < 0)
        note_fault(report, FAULT_OPEN, index, errno);
    else
        close(trial);
    if (!no_rank_failed(report))
        return false;
    *file = (tg_mpi_file){.offset = location->offset, .ld = (size_t)location->ld};
    errno = 0;
    if (MPI_File_open(MPI_COMM_WORLD, location->path, writes ? MPI_MODE_RDWR : MPI_MODE_RDONLY,
                      MPI_INFO_NULL, &file->handle) != MPI_SUCCESS ||
        (writes && request->reads_back &&
         MPI_File_set_atomicity(file->handle, true) != MPI_SUCCESS))
        note_fault(report, FAULT_OPEN, index, errno);
    return no_rank_failed(report);
}

/* Open MPI prints a line for each transfer that fails, on each rank. The first rank's one message
 * says more, so stderr is shut while a tile moves. */
typedef struct {
    tg_store plain;
    int nowhere, errors;
} QuietStore;

static int move_quietly(const QuietStore *it, bool writing, const tg_tile *tile)
{
    dup2(it->nowhere, STDERR_FILENO);
    int status = (writing ? it->plain.write : it->plain.read)(it->plain.user, tile);
    dup2(it->errors, STDERR_FILENO);
    return status;
}

static int read_quietly(void *quiet, const tg_tile *tile)
{
    return move_quietly(quiet, false, tile);
}

static int write_quietly(void *quiet, const tg_tile *tile)
{
    return move_quietly(quiet, true, tile);
}

static int call_on_files(const RankCall *request, Compiled *compiled, tg_mpi_file *file,
                         tg_call *call)
{
    tg_store store[KERNEL_FILES] = {0};
    QuietStore quiet[KERNEL_FILES];
    const int errors = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0),
              nowhere = errors < 0 ? -1 : open("/dev/null", O_WRONLY | O_CLOEXEC);
    for (int i = 0; i < KERNEL_FILES; i++) {
        quiet[i] = (QuietStore){tg_mpi_file_store(&file[i]), nowhere, errors};
        if (*request->location[i].path)
            store[i] = (tg_store){.read = read_quietly, .write = write_quietly, .user = &quiet[i]};
    }
    tg_mpi_link link;
    int status = call_on_stores(compiled, tg_mpi_link_open(&link, MPI_COMM_WORLD),
                                &request->arguments, store, call);
    tg_mpi_link_close(&link);
    close(nowhere);
    close(errors);
    return status;
}

/* Each machine has a cache of its own, which the first rank's sync would not reach. */
static void close_file(tg_mpi_file *file, int index, bool syncs, RankReport *report)
{
    if (file->error)
        note_fault(report, file->error_writing ? FAULT_WRITE : FAULT_READ, index, file->error);
    errno = 0;
    if (syncs && MPI_File_sync(file->handle) != MPI_SUCCESS)
        note_fault(report, FAULT_WRITE, index, errno);
    if (MPI_File_close(&file->handle) != MPI_SUCCESS && syncs)
        note_fault(report, FAULT_WRITE, index, errno);
}

int rank_call_perform(const RankCall *request, Compiled *compiled, tg_call *call,
                      RankReport *report)
{
    tg_mpi_file file[KERNEL_FILES] = {0};
    int opened = 0;
    *report = (RankReport){0};
    broadcast_kernel(request, compiled, report);
    while (opened < KERNEL_FILES &&
           (!*request->location[opened].path || open_file(request, opened, &file[opened], report)))
        opened++;
    int status =
        opened == KERNEL_FILES ? call_on_files(request, compiled, file, call) : TG_ERROR_IO;
    for (int i = 0; i < opened; i++)
        if (*request->location[i].path)
            close_file(&file[i], i, i == RESULT_FILE && status == 0, report);
    report->counted = call->counted;
    report->sent = call->sent;
    report->received = call->received;
    return no_rank_failed(report) ? status : TG_ERROR_IO;
}
