#include "run/copy.h"

#include "base/integer.h"
#include "tg_kernel.h"

#include <stdlib.h>
#include <string.h>

/* Larger chunks make the transfers no faster. */
enum { LARGEST_CHUNK_BYTES = 32 << 20, LOWEST_CHUNK = 128, TALLEST_CHUNK = 512, CACHE_LINE = 64 };

/* What is done on one side of the diagonal. */
typedef enum { SIDE_SKIP, SIDE_COPY, SIDE_MIRROR } Side;

/* The destination is cut into chunks, whose width is a multiple of their height. Each chunk is read
 * while the one before it is written. */
typedef struct {
    Side before, after; /* along a line */
    int64_t lines, length, word;
    int64_t height, width, stride;
    bool transposing; /* the two are in different orders */
    tg_disk *from, *to;
    Progress *progress;
} FileCopy;

/* The words [first, last) of a chunk's lines. */
static tg_tile part_of(const tg_tile *chunk, int64_t first, int64_t last)
{
    int64_t start = (int64_t)chunk->position, end = start + (int64_t)chunk->length;
    first = min(max(first, start), end);
    tg_tile part = *chunk;
    part.position = (uint64_t)first;
    part.length = (size_t)(max(min(last, end), first) - first);
    part.data = (char *)chunk->data + (size_t)(first - start) * chunk->word_bytes;
    return part;
}

static char *word_at(const tg_tile *tile, size_t y, size_t x)
{
    return (char *)tile->data + (y * tile->stride + x) * tile->word_bytes;
}

/* Completes a square on the diagonal, of which only the triangle that is copied was valid. */
static void complete_square(const FileCopy *copy, const tg_tile *square, bool mirror)
{
    bool keeps_before =
        copy->before == SIDE_COPY || (copy->before == SIDE_SKIP && copy->after == SIDE_MIRROR);
    for (size_t y = 0; y < square->length; y++) {
        for (size_t x = 0; x < y; x++) {
            char *kept = keeps_before ? word_at(square, y, x) : word_at(square, x, y);
            char *other = keeps_before ? word_at(square, x, y) : word_at(square, y, x);
            if (mirror)
                memcpy(other, kept, square->word_bytes);
            else
                memset(other, 0, square->word_bytes);
        }
    }
}

/* The square on the diagonal, with whichever sides beside it are chosen. */
static tg_tile around_diagonal(const tg_tile *chunk, bool before, bool after)
{
    int64_t top = (int64_t)chunk->line, bottom = top + (int64_t)chunk->lines;
    return part_of(chunk, before ? 0 : top, after ? INT64_MAX : bottom);
}

static bool read_chunk(const FileCopy *copy, const tg_tile *chunk)
{
    tg_store from = tg_disk_store(copy->from);
    if (copy->transposing)
        return tg_disk_read_mirrored(copy->from, chunk) == 0 && tg_wait(&from) == 0;
    tg_tile copied = around_diagonal(chunk, copy->before == SIDE_COPY, copy->after == SIDE_COPY);
    from.read(from.user, &copied);
    tg_tile before = part_of(chunk, 0, (int64_t)chunk->line),
            after = part_of(chunk, (int64_t)(chunk->line + chunk->lines), INT64_MAX);
    if (copy->before == SIDE_MIRROR || copy->after == SIDE_MIRROR)
        tg_disk_read_mirrored(copy->from, copy->before == SIDE_MIRROR ? &before : &after);
    if (tg_wait(&from) != 0)
        return false;
    tg_tile square = around_diagonal(chunk, false, false);
    if (copy->before != copy->after)
        complete_square(copy, &square, copy->before == SIDE_MIRROR || copy->after == SIDE_MIRROR);
    return true;
}

static void move_chunks(const FileCopy *copy, char *buffers)
{
    tg_store to = tg_disk_store(copy->to);
    int64_t turn = 0;
    for (int64_t line = 0; line < copy->lines && copy->length > 0; line += copy->height) {
        for (int64_t position = 0; position < copy->length; position += copy->width) {
            tg_tile chunk = {.line = (uint64_t)line,
                             .position = (uint64_t)position,
                             .lines = (size_t)min(copy->height, copy->lines - line),
                             .length = (size_t)min(copy->width, copy->length - position),
                             .data =
                                 buffers + turn++ % 2 * copy->height * copy->stride * copy->word,
                             .stride = (size_t)copy->stride,
                             .word_bytes = (size_t)copy->word};
            if (!read_chunk(copy, &chunk) || tg_wait(&to) != 0)
                return;
            if (position == 0)
                tg_disk_settle(copy->to, max(line - copy->height, 0), line);
            tg_tile written =
                around_diagonal(&chunk, copy->before != SIDE_SKIP, copy->after != SIDE_SKIP);
            to.write(to.user, &written);
            progress_add(copy->progress, (double)(chunk.lines * chunk.length * chunk.word_bytes));
        }
    }
}

/* A chunk takes whole lines, and whole sheets of a tiled file, where it can. Its stride is odd in
 * cache lines, so that the words of a column do not share a cache set. */
static void choose_chunks(FileCopy *copy, int64_t budget, int64_t sheet)
{
    int64_t words = max(min(budget / 2, LARGEST_CHUNK_BYTES / copy->word), 1),
            line = CACHE_LINE / copy->word;
    int64_t whole_lines = words / (copy->length + line);
    copy->height = min(whole_lines >= max(sheet, LOWEST_CHUNK) ? whole_lines : square_root(words),
                       TALLEST_CHUNK);
    copy->height -= copy->height >= sheet ? copy->height % sheet : 0;
    int64_t room = words / copy->height;
    copy->width = copy->length <= room ? copy->length : room - room % copy->height;
    copy->stride =
        copy->width + (copy->width % (2 * line) == 0 && copy->width + line <= room ? line : 0);
}

static bool run_copy(const Matrix *from, const Matrix *to, Side before, Side after,
                     int64_t budget_bytes, Error *error)
{
    FileCopy copy = {.before = before,
                     .after = after,
                     .lines = matrix_lines(to),
                     .length = matrix_length(to),
                     .word = to->element.bytes,
                     .transposing = from->column_major != to->column_major,
                     .progress = &to->access->progress};
    choose_chunks(&copy, budget_bytes / copy.word,
                  from->file.tiled ? from->file.width
                  : to->file.tiled ? to->file.width
                                   : 1);
    char *buffers = tg_workspace_allocate((size_t)(2 * copy.height * copy.stride * copy.word));
    if (!buffers)
        die("out of memory");
    copy.from = matrix_begin(from);
    copy.to = matrix_begin(to);
    move_chunks(&copy, buffers);
    bool read = matrix_end(from, copy.from, error), written = matrix_end(to, copy.to, error);
    tg_workspace_free(buffers);
    return read && written;
}

bool pass_copy(const Matrix *from, const Matrix *to, MatrixPart part, bool mirror,
               int64_t budget_bytes, Error *error)
{
    if (part == PART_ALL)
        return run_copy(from, to, SIDE_COPY, SIDE_COPY, budget_bytes, error);
    Side own = from == to ? SIDE_SKIP : SIDE_COPY;
    Side other = mirror ? SIDE_MIRROR : SIDE_SKIP;
    bool after = matrix_part_is_after(to, part);
    return run_copy(from, to, after ? other : own, after ? own : other, budget_bytes, error);
}
