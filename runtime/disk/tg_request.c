#include "tg_request.h"

#include "tg_kernel.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct tg_reader {
    const tg_disk_file *file;
    const tg_request *request;
    tg_bounce *bounce;
    tg_disk_log *log;
} ActiveRequest;

int64_t tg_disk_sheet_bytes(const tg_disk_file *file)
{
    return tg_ceil_div(file->rows * file->width * file->word_bytes, TG_DISK_BLOCK) * TG_DISK_BLOCK;
}

int64_t tg_request_offset(const tg_disk_file *file, const tg_request *request, int64_t word)
{
    return file->offset + request->sheet * tg_disk_sheet_bytes(file) + word * file->word_bytes;
}

bool tg_request_goes_by_rows(const tg_disk_file *file, const tg_area *bounds)
{
    return !file->tiled && bounds->right - bounds->left < file->width;
}

/* Moves [from, to), however little each call takes. The file may end after `needed`. */
static void move_bytes(const ActiveRequest *active, bool writing, char *data, int64_t from,
                       int64_t to, int64_t needed)
{
    tg_disk_log *log = active->log;
    while (from < needed && !log->error) {
        int descriptor = active->file->descriptor;
        ssize_t moved = writing ? pwrite(descriptor, data, (size_t)(to - from), from)
                                : pread(descriptor, data, (size_t)(to - from), from);
        if (moved > 0) {
            *(writing ? &log->bytes_written : &log->bytes_read) += (uint64_t)moved;
            tg_throttle_pay(active->file->throttle, (size_t)moved);
            data += moved;
            from += moved;
        } else if (moved == 0 || errno != EINTR) {
            log->error = moved == 0 ? EIO : errno;
            log->error_writing = active->request->writing;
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

/* The address of a word of the sheet, which lies in the transfer. */
static char *in_memory(const ActiveRequest *active, const tg_transfer *transfer, int64_t row,
                       int64_t word)
{
    const tg_disk_file *file = active->file;
    int64_t column = (active->request->sheet - row) * file->width + word;
    return transfer->data + ((row - transfer->area.top) * transfer->row_step +
                             (column - transfer->area.left) * transfer->column_step) *
                                file->word_bytes;
}

/* Between a transfer and `image`, which holds the words [first, last) of the sheet. */
static void copy_transfer(const ActiveRequest *active, const tg_transfer *transfer, char *image,
                          int64_t first, int64_t last)
{
    int64_t width = active->file->width, size = active->file->word_bytes,
            origin = active->request->sheet * width;
    int64_t left = tg_max(transfer->area.left - origin, 0),
            right = tg_min(transfer->area.right - origin, width);
    for (int64_t row = tg_max(transfer->area.top, first / width);
         row < transfer->area.bottom && row * width < last; row++) {
        int64_t start = tg_max(row * width + left, first),
                count = tg_min(row * width + right, last) - start;
        if (count <= 0)
            continue;
        char *stored = image + (start - first) * size,
             *held = in_memory(active, transfer, row, start);
        if (active->request->writing)
            copy_run(stored, 1, held, transfer->column_step, count, size);
        else
            copy_run(held, transfer->column_step, stored, 1, count, size);
    }
}

/* Whether one transfer holds every one of the words [first, last). */
static bool is_solid(const ActiveRequest *active, int64_t first, int64_t last)
{
    const tg_request *request = active->request;
    int64_t width = active->file->width;
    return request->transfers == 1 &&
           (request->bounds.right - request->bounds.left == width ||
            (first / width == (last - 1) / width && first % width >= request->bounds.left &&
             (last - 1) % width < request->bounds.right));
}

/* A write first reads whatever it must not change. */
static void move_through_bounce(const ActiveRequest *active, int64_t first, int64_t last)
{
    const tg_request *request = active->request;
    int64_t block = active->file->direct ? TG_DISK_BLOCK : 1;
    int64_t from = tg_request_offset(active->file, request, first),
            to = tg_request_offset(active->file, request, last);
    int64_t start = from - from % block, end = tg_ceil_div(to, block) * block;
    if (!request->writing || !is_solid(active, first, last)) {
        move_bytes(active, false, active->bounce->data, start, end, to);
    } else {
        if (start < from)
            move_bytes(active, false, active->bounce->data, start, start + block, from);
        if (to < end && (start == from || end - start > block))
            move_bytes(active, false, active->bounce->data + (end - block - start), end - block,
                       end, to);
    }
    for (size_t i = 0; i < request->transfers && !active->log->error; i++)
        copy_transfer(active, &request->transfer[i], active->bounce->data + (from - start), first,
                      last);
    if (request->writing)
        move_bytes(active, true, active->bounce->data, start, end, end);
}

static void move_words(const ActiveRequest *active, int64_t first, int64_t last)
{
    const tg_disk_file *file = active->file;
    const tg_transfer *transfer = active->request->transfer;
    int64_t row = first / file->width;
    bool one_row = row == (last - 1) / file->width;
    bool alike = (transfer->column_step == 1 || file->width == 1) &&
                 (one_row || transfer->row_step == file->width);
    if (file->direct || !alike || !is_solid(active, first, last)) {
        move_through_bounce(active, first, last);
        return;
    }
    int64_t from = tg_request_offset(file, active->request, first),
            to = from + (last - first) * file->word_bytes;
    move_bytes(active, active->request->writing, in_memory(active, transfer, row, first), from, to,
               to);
}

const char *tg_reader_find(const tg_reader *reader, int64_t from, int64_t to)
{
    const tg_bounce *it = reader->bounce;
    return it->from <= from && to <= it->to ? it->data + (from - it->from) : NULL;
}

const char *tg_reader_get(tg_reader *reader, int64_t from, int64_t to)
{
    const int64_t block = reader->file->direct ? TG_DISK_BLOCK : 1;
    tg_bounce *it = reader->bounce;
    it->from = from - from % block;
    it->to = to;
    move_bytes(reader, false, it->data, it->from, tg_ceil_div(to, block) * block, to);
    return tg_reader_find(reader, from, to);
}

void tg_reader_copy(tg_reader *reader, int descriptor, void *data, int64_t from, int64_t to)
{
    const tg_disk_file other = {descriptor, .throttle = reader->file->throttle};
    move_bytes(&(ActiveRequest){&other, reader->request, .log = reader->log}, false, data, from, to,
               to);
}

void tg_reader_fail(tg_reader *reader, int error)
{
    reader->log->error = error;
}

/* A request is some whole rows of its bounds, and perhaps a part of one at either end. */
static void decode_request(ActiveRequest *active)
{
    const tg_request *request = active->request;
    const tg_area bounds = request->bounds;
    const int64_t width = active->file->width;
    for (int64_t row = request->first / width; row * width < request->last;) {
        tg_transfer part = *request->transfer;
        part.area = (tg_area){row, row + 1, tg_max(bounds.left, request->first - row * width),
                              tg_min(bounds.right, request->last - row * width)};
        if (part.area.left == bounds.left && part.area.right == bounds.right)
            part.area.bottom = (request->last - bounds.right) / width + 1;
        if (part.area.left < part.area.right) {
            part.data = in_memory(active, request->transfer, row, row * width + part.area.left);
            active->file->decode(active->file->decoder, &part, active);
        }
        row = part.area.bottom;
    }
}

void tg_request_run(const tg_disk_file *file, const tg_request *request, tg_bounce *bounce,
                    tg_disk_log *log)
{
    ActiveRequest active = {file, request, bounce, log};
    if (file->decode) {
        decode_request(&active);
        return;
    }
    if (!tg_request_goes_by_rows(file, &request->bounds)) {
        move_words(&active, request->first, request->last);
        return;
    }
    for (int64_t start = request->first - request->first % file->width; start < request->last;
         start += file->width) {
        int64_t first = tg_max(start + request->bounds.left, request->first),
                last = tg_min(start + request->bounds.right, request->last);
        if (first < last)
            move_words(&active, first, last);
    }
}
