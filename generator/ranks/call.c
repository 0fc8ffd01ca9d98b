#include "ranks/call.h"

#include "base/memory.h"
#include "ranks/files.h"
#include "tg_mpi_link.h"

/* The first rank sends the compiled kernel, so that no other needs a compiler or a cache. */
static void broadcast_kernel(const RankCall *request, Compiled *compiled, RankReport *report)
{
    Error error = {0};
    Library *library = &compiled->library;
    if (!library->handle)
        library->image =
            (Text){.data = allocate(request->image_bytes, 1), .length = request->image_bytes};
    MPI_Bcast(library->image.data, (int)request->image_bytes, MPI_BYTE, 0, MPI_COMM_WORLD);
    if (!library->handle && !compiled_adopt(compiled, &error))
        rank_report_error(report, &error);
}

static int call_on_files(const RankCall *request, Compiled *compiled, RankFile *file, tg_call *call)
{
    tg_store store[KERNEL_FILES];
    for (int i = 0; i < KERNEL_FILES; i++)
        store[i] = rank_file_store(&file[i]);
    tg_mpi_link link;
    int status = call_on_stores(compiled, tg_mpi_link_open(&link, MPI_COMM_WORLD),
                                &request->arguments, store, call);
    tg_mpi_link_close(&link);
    return status;
}

int rank_call_perform(const RankCall *request, Compiled *compiled, tg_call *call,
                      RankReport *report)
{
    RankFile file[KERNEL_FILES] = {0};
    bool ok = true;
    *report = (RankReport){0};
    broadcast_kernel(request, compiled, report);
    for (int i = 0; ok && i < KERNEL_FILES; i++)
        ok = rank_file_open(request, i, &file[i], report);
    const int status = ok ? call_on_files(request, compiled, file, call) : TG_ERROR_IO;
    for (int i = 0; i < KERNEL_FILES; i++)
        rank_file_close(&file[i], i == RESULT_FILE && status == 0);
    report->counted = call->counted;
    report->sent = call->sent;
    report->received = call->received;
    return ranks_are_sound(report) ? status : TG_ERROR_IO;
}
