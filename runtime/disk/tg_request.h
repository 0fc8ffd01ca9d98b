/* Transfers are cut into requests, each of which one thread carries out without the lock. */
#ifndef TG_REQUEST_H
#define TG_REQUEST_H

#include "tg_disk.h"

/* The most of the file that one system call moves, and the buffer that holds it when aligned. */
enum { TG_REQUEST_BYTES = 256 << 10, TG_BOUNCE_BYTES = TG_REQUEST_BYTES + 2 * TG_DISK_BLOCK };

/* Rows [top, bottom) and columns [left, right) of the file. */
typedef struct {
    int64_t top, bottom, left, right;
} tg_area;

/* An area of the file and its place in memory. The steps are the distances there, in words, from
 * one row and from one column to the next. */
typedef struct tg_transfer {
    tg_area area;
    char *data;
    int64_t row_step, column_step;
} tg_transfer;

typedef struct {
    const tg_transfer *transfer;
    size_t transfers;
    bool writing;
    int64_t sheet;
    tg_area bounds;      /* of the transfers, within the sheet */
    int64_t first, last; /* its words, counted through the sheet */
} tg_request;

/* Whether words outside the bounds lie between their rows, and are to be left alone. */
bool tg_request_goes_by_rows(const tg_disk_file *file, const tg_area *bounds);

/* The offset in the file of a word of the request's sheet. */
int64_t tg_request_offset(const tg_disk_file *file, const tg_request *request, int64_t word);

/* A thread's buffer, of TG_BOUNCE_BYTES. A decoded file never changes, so the buffer goes on
 * holding its bytes [from, to) between requests. */
typedef struct {
    char *data;
    int64_t from, to;
} tg_bounce;

/* Records its bytes, and any failure, in `log`. */
void tg_request_run(const tg_disk_file *file, const tg_request *request, tg_bounce *bounce,
                    tg_disk_log *log);

/* For a decoder: the file's bytes [from, to), or null unless an earlier call has left them at hand.
 */
const char *tg_reader_find(const tg_reader *reader, int64_t from, int64_t to);

/* Reads them, in the place of those. They are at most TG_REQUEST_BYTES. After a failure, which is
 * logged, they mean nothing. */
const char *tg_reader_get(tg_reader *reader, int64_t from, int64_t to);

/* The same from another file, which is not direct, into `data`. */
void tg_reader_copy(tg_reader *reader, int descriptor, void *data, int64_t from, int64_t to);

/* Logs a failure of the decoder's own, by its errno. */
void tg_reader_fail(tg_reader *reader, int error);

#endif
