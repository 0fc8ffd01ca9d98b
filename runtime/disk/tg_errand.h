/* An errand is the part of some transfers that one thread carries out at a time. */
#ifndef TG_ERRAND_H
#define TG_ERRAND_H

#include "tg_disk.h"

/* The most of the file that one system call moves, and the buffer that holds it when aligned. */
enum { TG_ERRAND_BYTES = 256 << 10, TG_BOUNCE_BYTES = TG_ERRAND_BYTES + 2 * TG_DISK_BLOCK };

/* Rows [top, bottom) and columns [left, right) of the file. */
typedef struct {
    int64_t top, bottom, left, right;
} tg_area;

/* A transfer, with the words in memory from one row and from one column to the next. */
typedef struct {
    tg_area area;
    char *data;
    int64_t row_step, column_step;
} tg_box;

typedef struct {
    const tg_box *box;
    size_t boxes;
    bool writing;
    int64_t sheet;
    tg_area bounds;      /* of the boxes, within the sheet */
    int64_t first, last; /* its words, counted through the sheet */
} tg_errand;

/* Whether words outside the bounds lie between their rows, and are to be left alone. */
bool tg_errand_goes_by_rows(const tg_disk_file *file, const tg_area *bounds);

/* The offset in the file of a word of the errand's sheet. */
int64_t tg_errand_offset(const tg_disk_file *file, const tg_errand *errand, int64_t word);

/* Records its bytes, and any failure, in `log`. */
void tg_errand_run(const tg_disk_file *file, const tg_errand *errand, char *bounce,
                   tg_disk_log *log);

#endif
