#include "ranks/order.h"

#include "base/memory.h"
#include "tg_mpi_file.h"
#include "tg_mpi_link.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static void note_fault(Account *account, Fault fault, int file, int cause)
{
    if (account->fault == FAULT_NONE) {
        account->fault = fault;
        account->file = file;
        account->cause = cause ? cause : EIO;
    }
}

static bool all_are_well(const Account *account)
{
    int well = account->fault == FAULT_NONE;
    MPI_Allreduce(MPI_IN_PLACE, &well, 1, MPI_INT, MPI_LAND, MPI_COMM_WORLD);
    return well;
}

/* So only the leader needs a compiler, or a cache. */
static void share_kernel(const Order *order, Compiled *compiled, Account *account)
{
    Error error = {0};
    Library *library = &compiled->library;
    if (!library->handle)
        library->image =
            (Text){.data = allocate(order->image_bytes, 1), .length = order->image_bytes};
    MPI_Bcast(library->image.data, (int)order->image_bytes, MPI_BYTE, 0, MPI_COMM_WORLD);
    if (!library->handle && !compiled_adopt(compiled, &error)) {
        account->fault = FAULT_KERNEL;
        snprintf(account->reason, sizeof account->reason, "%.255s", error.message);
    }
}

/* A collective open that fails on some ranks alone may hang, so each tries by itself first. */
static bool open_file(const Order *order, int index, tg_mpi_file *file, Account *account)
{
    const Place *place = &order->place[index];
    bool writes = index == FILE_RESULT;
    int trial = open(place->path, (writes ? O_RDWR : O_RDONLY) | O_CLOEXEC);
    if (trial < 0)
        note_fault(account, FAULT_OPEN, index, errno);
    else
        close(trial);
    if (!all_are_well(account))
        return false;
    *file = (tg_mpi_file){.offset = place->offset, .ld = (size_t)place->ld};
    errno = 0;
    if (MPI_File_open(MPI_COMM_WORLD, place->path, writes ? MPI_MODE_RDWR : MPI_MODE_RDONLY,
                      MPI_INFO_NULL, &file->handle) != MPI_SUCCESS ||
        (writes && order->reads_back && MPI_File_set_atomicity(file->handle, true) != MPI_SUCCESS))
        note_fault(account, FAULT_OPEN, index, errno);
    return all_are_well(account);
}

/* Open MPI prints a line for each transfer that fails, on each rank. The leader's one message says
 * more, so stderr is shut while a tile moves. */
typedef struct {
    tg_store plain;
    int nowhere, errors;
} Hushed;

static int move_hushed(const Hushed *it, bool writing, const tg_tile *tile)
{
    dup2(it->nowhere, STDERR_FILENO);
    int status = (writing ? it->plain.write : it->plain.read)(it->plain.user, tile);
    dup2(it->errors, STDERR_FILENO);
    return status;
}

static int read_hushed(void *hushed, const tg_tile *tile)
{
    return move_hushed(hushed, false, tile);
}

static int write_hushed(void *hushed, const tg_tile *tile)
{
    return move_hushed(hushed, true, tile);
}

static int call_on_files(const Order *order, Compiled *compiled, tg_mpi_file *file, tg_call *call)
{
    tg_store store[KERNEL_FILES] = {0};
    Hushed hushed[KERNEL_FILES];
    const int errors = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0),
              nowhere = errors < 0 ? -1 : open("/dev/null", O_WRONLY | O_CLOEXEC);
    for (int i = 0; i < KERNEL_FILES; i++) {
        hushed[i] = (Hushed){tg_mpi_file_store(&file[i]), nowhere, errors};
        if (*order->place[i].path)
            store[i] = (tg_store){.read = read_hushed, .write = write_hushed, .user = &hushed[i]};
    }
    Problem problem = {.kernel = order->kernel,
                       .type = order->type,
                       .alpha = order->alpha,
                       .beta = order->beta,
                       .ranks = order->ranks};
    tg_mpi_link link;
    compiled->link = tg_mpi_link_open(&link, MPI_COMM_WORLD);
    int status = call_on_stores(compiled, &problem, order->shift, store, call);
    compiled->link = NULL;
    tg_mpi_link_close(&link);
    close(nowhere);
    close(errors);
    return status;
}

/* Each machine has a cache of its own, which the leader's sync would not reach. */
static void close_file(tg_mpi_file *file, int index, bool syncs, Account *account)
{
    if (file->error)
        note_fault(account, file->error_writing ? FAULT_WRITE : FAULT_READ, index, file->error);
    errno = 0;
    if (syncs && MPI_File_sync(file->handle) != MPI_SUCCESS)
        note_fault(account, FAULT_WRITE, index, errno);
    if (MPI_File_close(&file->handle) != MPI_SUCCESS && syncs)
        note_fault(account, FAULT_WRITE, index, errno);
}

int order_carry_out(const Order *order, Compiled *compiled, tg_call *call, Account *account)
{
    tg_mpi_file file[KERNEL_FILES] = {0};
    int opened = 0;
    *account = (Account){0};
    share_kernel(order, compiled, account);
    while (opened < KERNEL_FILES &&
           (!*order->place[opened].path || open_file(order, opened, &file[opened], account)))
        opened++;
    int status = opened == KERNEL_FILES ? call_on_files(order, compiled, file, call) : TG_ERROR_IO;
    for (int i = 0; i < opened; i++)
        if (*order->place[i].path)
            close_file(&file[i], i, i == FILE_RESULT && status == 0, account);
    account->counted = call->counted;
    account->sent = call->sent;
    account->received = call->received;
    return all_are_well(account) ? status : TG_ERROR_IO;
}
