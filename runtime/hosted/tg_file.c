#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE
#endif
#ifndef _FILE_OFFSET_BITS
#define _FILE_OFFSET_BITS 64
#endif

#include "tg_file.h"

#include "tg_kernel.h"

#include <errno.h>
#include <stdbool.h>
#include <unistd.h>

/* Moves all of `bytes`, however few of them each call takes. */
static int move_bytes(tg_file *file, bool writing, char *data, size_t bytes, uint64_t offset)
{
    while (bytes > 0) {
        ssize_t moved = writing ? pwrite(file->descriptor, data, bytes, (off_t)offset)
                                : pread(file->descriptor, data, bytes, (off_t)offset);
        if (moved < 0 && errno == EINTR)
            continue;
        if (moved <= 0) {
            file->error = moved < 0 ? errno : EIO;
            return -1;
        }
        *(writing ? &file->bytes_written : &file->bytes_read) += (uint64_t)moved;
        data += moved;
        bytes -= (size_t)moved;
        offset += (uint64_t)moved;
    }
    return 0;
}

static int move_tile(tg_file *file, bool writing, const tg_tile *tile)
{
    bool contiguous = tile->length == file->ld && tile->length == tile->stride;
    size_t pieces = contiguous ? 1 : tile->lines;
    size_t bytes = (contiguous ? tile->lines : 1) * tile->length * tile->word_bytes;
    for (size_t y = 0; y < pieces; y++) {
        char *data = (char *)tile->data + y * tile->stride * tile->word_bytes;
        uint64_t word = (tile->line + y) * file->ld + tile->position;
        if (move_bytes(file, writing, data, bytes, file->offset + word * tile->word_bytes) != 0)
            return -1;
    }
    return 0;
}

static int read_tile(void *file, const tg_tile *tile)
{
    return move_tile(file, false, tile);
}

static int write_tile(void *file, const tg_tile *tile)
{
    return move_tile(file, true, tile);
}

TG_SHARED tg_store tg_file_store(tg_file *file)
{
    return (tg_store){.read = read_tile, .write = write_tile, .user = file};
}
