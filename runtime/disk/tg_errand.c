#include "tg_errand.h"

#include "tg_kernel.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const tg_disk_file *file;
    const tg_errand *errand;
    char *bounce;
    tg_disk_log *log;
} Runner;

int64_t tg_disk_sheet_bytes(const tg_disk_file *file)
{
    return tg_ceil_div(file->rows * file->width * file->word_bytes, TG_DISK_BLOCK) * TG_DISK_BLOCK;
}

int64_t tg_errand_offset(const tg_disk_file *file, const tg_errand *errand, int64_t word)
{
    return file->offset + errand->sheet * tg_disk_sheet_bytes(file) + word * file->word_bytes;
}

bool tg_errand_goes_by_rows(const tg_disk_file *file, const tg_area *bounds)
{
    return !file->tiled && bounds->right - bounds->left < file->width;
}

/* Moves [from, to), however little each call takes. The file may end after `needed`. */
static void move_bytes(const Runner *runner, bool writing, char *data, int64_t from, int64_t to,
                       int64_t needed)
{
    tg_disk_log *log = runner->log;
    while (from < needed && !log->error) {
        int descriptor = runner->file->descriptor;
        ssize_t moved = writing ? pwrite(descriptor, data, (size_t)(to - from), from)
                                : pread(descriptor, data, (size_t)(to - from), from);
        if (moved > 0) {
            *(writing ? &log->bytes_written : &log->bytes_read) += (uint64_t)moved;
            tg_throttle_pay(runner->file->throttle, (size_t)moved);
            data += moved;
            from += moved;
        } else if (moved == 0 || errno != EINTR) {
            log->error = moved == 0 ? EIO : errno;
            log->error_writing = runner->errand->writing;
        }
    }
}

/* `word` is a constant, so that this inlines. */
static inline void copy_words(char *to, int64_t to_step, const char *from, int64_t from_step,
                              int64_t count, size_t word)
{
    for (int64_t i = 0; i < count; i++)
        memcpy(to + (size_t)(i * to_step) * word, from + (size_t)(i * from_step) * word, word);
}

static void copy_run(char *to, int64_t to_step, const char *from, int64_t from_step, int64_t count,
                     int64_t word)
{
    if (to_step == 1 && from_step == 1)
        memcpy(to, from, (size_t)(count * word));
    else if (word == sizeof(double))
        copy_words(to, to_step, from, from_step, count, sizeof(double));
    else if (word == sizeof(float))
        copy_words(to, to_step, from, from_step, count, sizeof(float));
    else
        copy_words(to, to_step, from, from_step, count, (size_t)word);
}

/* The address of a word of the sheet, which lies in the box. */
static char *in_memory(const Runner *runner, const tg_box *box, int64_t row, int64_t word)
{
    const tg_disk_file *file = runner->file;
    int64_t column = (runner->errand->sheet - row) * file->width + word;
    return box->data +
           ((row - box->area.top) * box->row_step + (column - box->area.left) * box->column_step) *
               file->word_bytes;
}

/* Between a box and `image`, which holds the words [first, last) of the sheet. */
static void copy_box(const Runner *runner, const tg_box *box, char *image, int64_t first,
                     int64_t last)
{
    int64_t width = runner->file->width, size = runner->file->word_bytes,
            origin = runner->errand->sheet * width;
    int64_t left = tg_max(box->area.left - origin, 0),
            right = tg_min(box->area.right - origin, width);
    for (int64_t row = tg_max(box->area.top, first / width);
         row < box->area.bottom && row * width < last; row++) {
        int64_t start = tg_max(row * width + left, first),
                count = tg_min(row * width + right, last) - start;
        if (count <= 0)
            continue;
        char *stored = image + (start - first) * size, *held = in_memory(runner, box, row, start);
        if (runner->errand->writing)
            copy_run(stored, 1, held, box->column_step, count, size);
        else
            copy_run(held, box->column_step, stored, 1, count, size);
    }
}

/* Whether one box holds every one of the words [first, last). */
static bool is_solid(const Runner *runner, int64_t first, int64_t last)
{
    const tg_errand *errand = runner->errand;
    int64_t width = runner->file->width;
    return errand->boxes == 1 &&
           (errand->bounds.right - errand->bounds.left == width ||
            (first / width == (last - 1) / width && first % width >= errand->bounds.left &&
             (last - 1) % width < errand->bounds.right));
}

/* A write first reads whatever it must not change. */
static void move_through_bounce(const Runner *runner, int64_t first, int64_t last)
{
    const tg_errand *errand = runner->errand;
    int64_t block = runner->file->direct ? TG_DISK_BLOCK : 1;
    int64_t from = tg_errand_offset(runner->file, errand, first),
            to = tg_errand_offset(runner->file, errand, last);
    int64_t start = from - from % block, end = tg_ceil_div(to, block) * block;
    if (!errand->writing || !is_solid(runner, first, last)) {
        move_bytes(runner, false, runner->bounce, start, end, to);
    } else {
        if (start < from)
            move_bytes(runner, false, runner->bounce, start, start + block, from);
        if (to < end && (start == from || end - start > block))
            move_bytes(runner, false, runner->bounce + (end - block - start), end - block, end, to);
    }
    for (size_t i = 0; i < errand->boxes && !runner->log->error; i++)
        copy_box(runner, &errand->box[i], runner->bounce + (from - start), first, last);
    if (errand->writing)
        move_bytes(runner, true, runner->bounce, start, end, end);
}

static void move_words(const Runner *runner, int64_t first, int64_t last)
{
    const tg_disk_file *file = runner->file;
    const tg_box *box = runner->errand->box;
    int64_t row = first / file->width;
    bool one_row = row == (last - 1) / file->width;
    bool alike =
        (box->column_step == 1 || file->width == 1) && (one_row || box->row_step == file->width);
    if (file->direct || !alike || !is_solid(runner, first, last)) {
        move_through_bounce(runner, first, last);
        return;
    }
    int64_t from = tg_errand_offset(file, runner->errand, first),
            to = from + (last - first) * file->word_bytes;
    move_bytes(runner, runner->errand->writing, in_memory(runner, box, row, first), from, to, to);
}

void tg_errand_run(const tg_disk_file *file, const tg_errand *errand, char *bounce,
                   tg_disk_log *log)
{
    Runner runner = {file, errand, bounce, log};
    if (!tg_errand_goes_by_rows(file, &errand->bounds)) {
        move_words(&runner, errand->first, errand->last);
        return;
    }
    for (int64_t start = errand->first - errand->first % file->width; start < errand->last;
         start += file->width) {
        int64_t first = tg_max(start + errand->bounds.left, errand->first),
                last = tg_min(start + errand->bounds.right, errand->last);
        if (first < last)
            move_words(&runner, first, last);
    }
}
