#include "tg_mpi_file.h"

#include "tg_kernel.h"

#include <errno.h>

enum { MOST_BYTES = 1 << 30 };

/* Some failures show only as a short count. */
static int move_bytes(tg_mpi_file *file, bool writing, MPI_Offset at, char *data, int64_t bytes)
{
    while (bytes > 0) {
        const int asked = (int)tg_min(bytes, MOST_BYTES);
        int moved = 0;
        MPI_Status status;
        errno = 0;
        int code = writing ? MPI_File_write_at(file->handle, at, data, asked, MPI_BYTE, &status)
                           : MPI_File_read_at(file->handle, at, data, asked, MPI_BYTE, &status);
        const int cause = errno;
        if (code == MPI_SUCCESS)
            MPI_Get_count(&status, MPI_BYTE, &moved);
        if (moved <= 0 || moved > asked) {
            if (cause == EINTR)
                continue;
            return cause ? cause : EIO;
        }
        at += moved;
        data += moved;
        bytes -= moved;
    }
    return 0;
}

static int move_tile(tg_mpi_file *file, bool writing, const tg_tile *tile)
{
    for (size_t y = 0; y < tile->lines && !file->error; y++) {
        const uint64_t word = (tile->line + y) * file->ld + tile->position;
        file->error_writing = writing;
        file->error =
            move_bytes(file, writing, file->offset + (MPI_Offset)(word * tile->word_bytes),
                       (char *)tile->data + y * tile->stride * tile->word_bytes,
                       (int64_t)(tile->length * tile->word_bytes));
    }
    return file->error;
}

static int read_tile(void *file, const tg_tile *tile)
{
    return move_tile(file, false, tile);
}

static int write_tile(void *file, const tg_tile *tile)
{
    return move_tile(file, true, tile);
}

TG_SHARED tg_store tg_mpi_file_store(tg_mpi_file *file)
{
    return (tg_store){.read = read_tile, .write = write_tile, .user = file};
}
