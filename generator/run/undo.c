#include "run/undo.h"

#include "base/checksum.h"
#include "base/files.h"
#include "base/integer.h"
#include "base/memory.h"
#include "tg_kernel.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { RECORD_BYTES = 2 << 20, MOST_RECORDED_TILES = 2048 };

/* In the file, only the tiles and the bytes that are used follow the head. */
typedef struct {
    struct {
        uint64_t checksum, tiles, bytes;
    } head;
    tg_tile tile[MOST_RECORDED_TILES]; /* whose words lie in `data`, in order and without gaps */
    _Alignas(double) char data[RECORD_BYTES];
} UndoRecord;

static size_t tile_bytes(const tg_tile *tile)
{
    return tile->lines * tile->length * tile->word_bytes;
}

static uint64_t sum_record(const UndoRecord *record)
{
    return checksum_add(checksum_add(1, record->tile, record->head.tiles * sizeof(tg_tile)),
                        record->data, record->head.bytes);
}

static bool move_record(const UndoLog *log, const UndoRecord *record, bool writing)
{
    const char *data = record->data;
    for (const tg_tile *it = record->tile; it < record->tile + record->head.tiles;
         data += tile_bytes(it++)) {
        tg_tile tile = *it;
        tile.data = (void *)data;
        (writing ? log->plain.write : log->plain.read)(log->plain.user, &tile);
    }
    return tg_wait(&log->plain) == 0;
}

static bool check(UndoLog *log, bool ok)
{
    log->error = log->error || ok ? log->error : errno;
    return ok;
}

static bool append(UndoLog *log, const void *data, size_t bytes)
{
    log->size += (int64_t)bytes;
    access_count(log->access, true, (int64_t)bytes);
    return check(log, descriptor_write(log->descriptor, data, bytes, log->size - (int64_t)bytes));
}

static bool save_record(UndoLog *log, UndoRecord *record)
{
    bool ok = move_record(log, record, false);
    record->head.checksum = sum_record(record);
    ok = ok && append(log, record, sizeof record->head + record->head.tiles * sizeof(tg_tile)) &&
         append(log, record->data, record->head.bytes);
    record->head.tiles = record->head.bytes = 0;
    return ok;
}

/* The tile is cut into pieces that each fit a record. */
static bool save_tile(UndoLog *log, UndoRecord *record, const tg_tile *tile)
{
    const size_t words = RECORD_BYTES / tile->word_bytes,
                 length = tile->length < words ? tile->length : words;
    for (size_t y = 0; length > 0 && y < tile->lines; y += words / length) {
        for (size_t x = 0; x < tile->length; x += length) {
            tg_tile piece = {tile->line + y, tile->position + x,
                             (size_t)min((int64_t)(words / length), (int64_t)(tile->lines - y)),
                             (size_t)min((int64_t)length, (int64_t)(tile->length - x)),
                             .word_bytes = tile->word_bytes};
            piece.stride = piece.length;
            if ((record->head.tiles == MOST_RECORDED_TILES ||
                 record->head.bytes + tile_bytes(&piece) > RECORD_BYTES) &&
                !save_record(log, record))
                return false;
            record->tile[record->head.tiles++] = piece;
            record->head.bytes += tile_bytes(&piece);
        }
    }
    return true;
}

static int start_writes(UndoLog *log)
{
    if (log->count == 0)
        return 0;
    UndoRecord *record = reallocate(NULL, 1, sizeof *record);
    record->head.tiles = record->head.bytes = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < log->count; i++)
        ok = save_tile(log, record, &log->pending[i]);
    ok = ok && save_record(log, record) && check(log, descriptor_sync(log->descriptor));
    for (size_t i = 0; ok && i < log->count; i++)
        ok = log->plain.write(log->plain.user, &log->pending[i]) == 0;
    free(record);
    free(log->pending);
    log->pending = NULL;
    log->count = 0;
    return ok ? 0 : -1;
}

static int undo_read(void *user, const tg_tile *tile)
{
    UndoLog *log = user;
    return start_writes(log) == 0 ? log->plain.read(log->plain.user, tile) : -1;
}

static int undo_write(void *user, const tg_tile *tile)
{
    UndoLog *log = user;
    APPEND(log->pending, log->count, *tile);
    return 0;
}

static int undo_wait(void *user)
{
    UndoLog *log = user;
    const int status = start_writes(log);
    return tg_wait(&log->plain) | status;
}

tg_store undo_store(UndoLog *log)
{
    return (tg_store){.read = undo_read, .write = undo_write, .wait = undo_wait, .user = log};
}

/* Returns where the next starts; or 0 if none that is whole starts here, or if reading fails. */
static int64_t load_record(UndoLog *log, int64_t at, int64_t end, UndoRecord *record)
{
    const int64_t tiles = at + (int64_t)sizeof record->head;
    if (tiles > end ||
        !check(log, descriptor_read(log->descriptor, &record->head, sizeof record->head, at)) ||
        record->head.tiles > MOST_RECORDED_TILES || record->head.bytes > RECORD_BYTES)
        return 0;
    const int64_t data = tiles + (int64_t)(record->head.tiles * sizeof(tg_tile)),
                  next = data + (int64_t)record->head.bytes;
    access_count(log->access, false, next - at);
    return next <= end &&
                   check(log, descriptor_read(log->descriptor, record->tile, (size_t)(data - tiles),
                                              tiles) &&
                                  descriptor_read(log->descriptor, record->data, record->head.bytes,
                                                  data)) &&
                   sum_record(record) == record->head.checksum
               ? next
               : 0;
}

bool undo_roll_back(UndoLog *log)
{
    struct stat status;
    if (!check(log, fstat(log->descriptor, &status) == 0))
        return false;
    UndoRecord *record = reallocate(NULL, 1, sizeof *record);
    int64_t *start = NULL;
    size_t count = 0;
    for (int64_t next; (next = load_record(log, log->size, status.st_size, record)) > 0;
         log->size = next)
        APPEND(start, count, log->size);
    bool ok = !log->error && check(log, ftruncate(log->descriptor, log->size) == 0);
    while (ok && count > 0)
        ok = load_record(log, start[--count], log->size, record) > 0 &&
             move_record(log, record, true);
    free(start);
    free(record);
    return ok;
}
