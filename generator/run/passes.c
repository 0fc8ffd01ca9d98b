#include "run/passes.h"

#include "base/integer.h"
#include "tg_kernel.h"

#include <stdlib.h>
#include <string.h>

/* Larger parcels make the transfers no faster. */
enum {
    LARGEST_PARCEL_BYTES = 32 << 20,
    LOWEST_PARCEL = 128,
    TALLEST_PARCEL = 512,
    CACHE_LINE = 64
};

/* What is done on one side of the diagonal. */
typedef enum { SIDE_SKIP, SIDE_COPY, SIDE_MIRROR } Side;

/* The destination is cut into parcels, whose width is a multiple of their height. One is read
 * while the one before it is written. */
typedef struct {
    Side before, after; /* along a line */
    int64_t lines, length, word;
    int64_t height, width, stride;
    bool transposing; /* the two are in different orders */
    tg_disk *from, *to;
    Progress *progress;
} Pass;

/* The words [first, last) of a parcel's lines. */
static tg_tile part_of(const tg_tile *parcel, int64_t first, int64_t last)
{
    int64_t start = (int64_t)parcel->position, end = start + (int64_t)parcel->length;
    first = min(max(first, start), end);
    tg_tile part = *parcel;
    part.position = (uint64_t)first;
    part.length = (size_t)(max(min(last, end), first) - first);
    part.data = (char *)parcel->data + (size_t)(first - start) * parcel->word_bytes;
    return part;
}

static char *word_at(const tg_tile *tile, size_t y, size_t x)
{
    return (char *)tile->data + (y * tile->stride + x) * tile->word_bytes;
}

/* Completes a square on the diagonal, of which only the triangle that is copied was valid. */
static void mend_square(const Pass *pass, const tg_tile *square, bool mirror)
{
    bool keeps_before =
        pass->before == SIDE_COPY || (pass->before == SIDE_SKIP && pass->after == SIDE_MIRROR);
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
static tg_tile around_diagonal(const tg_tile *parcel, bool before, bool after)
{
    int64_t top = (int64_t)parcel->line, bottom = top + (int64_t)parcel->lines;
    return part_of(parcel, before ? 0 : top, after ? INT64_MAX : bottom);
}

static bool read_parcel(const Pass *pass, const tg_tile *parcel)
{
    tg_store from = tg_disk_store(pass->from);
    if (pass->transposing)
        return tg_disk_read_mirrored(pass->from, parcel) == 0 && tg_wait(&from) == 0;
    tg_tile copied = around_diagonal(parcel, pass->before == SIDE_COPY, pass->after == SIDE_COPY);
    from.read(from.user, &copied);
    tg_tile before = part_of(parcel, 0, (int64_t)parcel->line),
            after = part_of(parcel, (int64_t)(parcel->line + parcel->lines), INT64_MAX);
    if (pass->before == SIDE_MIRROR || pass->after == SIDE_MIRROR)
        tg_disk_read_mirrored(pass->from, pass->before == SIDE_MIRROR ? &before : &after);
    if (tg_wait(&from) != 0)
        return false;
    tg_tile square = around_diagonal(parcel, false, false);
    if (pass->before != pass->after)
        mend_square(pass, &square, pass->before == SIDE_MIRROR || pass->after == SIDE_MIRROR);
    return true;
}

static void move_parcels(const Pass *pass, char *buffers)
{
    tg_store to = tg_disk_store(pass->to);
    int64_t turn = 0;
    for (int64_t line = 0; line < pass->lines && pass->length > 0; line += pass->height) {
        for (int64_t position = 0; position < pass->length; position += pass->width) {
            tg_tile parcel = {.line = (uint64_t)line,
                              .position = (uint64_t)position,
                              .lines = (size_t)min(pass->height, pass->lines - line),
                              .length = (size_t)min(pass->width, pass->length - position),
                              .data =
                                  buffers + turn++ % 2 * pass->height * pass->stride * pass->word,
                              .stride = (size_t)pass->stride,
                              .word_bytes = (size_t)pass->word};
            if (!read_parcel(pass, &parcel) || tg_wait(&to) != 0)
                return;
            tg_tile written =
                around_diagonal(&parcel, pass->before != SIDE_SKIP, pass->after != SIDE_SKIP);
            to.write(to.user, &written);
            progress_add(pass->progress,
                         (double)(parcel.lines * parcel.length * parcel.word_bytes));
        }
    }
}

/* A parcel takes whole lines, and whole sheets of a tiled file, where it can. Its stride is odd in
 * cache lines, so that the words of a column do not share a cache set. */
static void choose_parcels(Pass *pass, int64_t budget, int64_t sheet)
{
    int64_t words = max(min(budget / 2, LARGEST_PARCEL_BYTES / pass->word), 1),
            line = CACHE_LINE / pass->word;
    int64_t whole_lines = words / (pass->length + line);
    pass->height = min(whole_lines >= max(sheet, LOWEST_PARCEL) ? whole_lines : square_root(words),
                       TALLEST_PARCEL);
    pass->height -= pass->height >= sheet ? pass->height % sheet : 0;
    int64_t room = words / pass->height;
    pass->width = pass->length <= room ? pass->length : room - room % pass->height;
    pass->stride =
        pass->width + (pass->width % (2 * line) == 0 && pass->width + line <= room ? line : 0);
}

static bool run_pass(const Matrix *from, const Matrix *to, Side before, Side after,
                     int64_t budget_bytes, Error *error)
{
    Pass pass = {.before = before,
                 .after = after,
                 .lines = matrix_lines(to),
                 .length = matrix_length(to),
                 .word = to->element.bytes,
                 .transposing = from->column_major != to->column_major,
                 .progress = &to->access->progress};
    choose_parcels(&pass, budget_bytes / pass.word,
                   from->file.tiled ? from->file.width
                   : to->file.tiled ? to->file.width
                                    : 1);
    char *buffers = tg_workspace_allocate((size_t)(2 * pass.height * pass.stride * pass.word));
    if (!buffers)
        die("out of memory");
    pass.from = matrix_begin(from);
    pass.to = matrix_begin(to);
    move_parcels(&pass, buffers);
    bool read = matrix_end(from, pass.from, error), written = matrix_end(to, pass.to, error);
    tg_workspace_free(buffers);
    return read && written;
}

bool pass_copy(const Matrix *from, const Matrix *to, int64_t budget_bytes, Error *error)
{
    return run_pass(from, to, SIDE_COPY, SIDE_COPY, budget_bytes, error);
}

bool pass_deliver(const Matrix *from, const Matrix *to, Part part, bool mirror,
                  int64_t budget_bytes, Error *error)
{
    Side own = from == to ? SIDE_SKIP : SIDE_COPY;
    Side other = mirror ? SIDE_MIRROR : SIDE_SKIP;
    bool after = matrix_part_is_after(to, part);
    return run_pass(from, to, after ? other : own, after ? own : other, budget_bytes, error);
}
