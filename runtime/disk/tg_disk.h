/* The store that `trigen run` uses: a matrix in a file, moved by threads of its own so that
 * transfers overlap the arithmetic. It is no part of the public interface.
 *
 * A file is a series of sheets, each a row-major array of the same rows. A dense matrix is one
 * sheet. A tiled one has a narrow sheet for each panel of columns, so that a panel of many rows is
 * one piece. */
#ifndef TG_DISK_H
#define TG_DISK_H

#include "tg_store.h"
#include "tg_throttle.h"

#include <stdbool.h>

/* O_DIRECT needs offsets, sizes and addresses to be multiples of this. */
enum { TG_DISK_BLOCK = 4096 };

/* A tile of this size has lines of several pages, so few of its pages are written again. */
enum { TG_DISK_LARGE_BYTES = 16 << 20 };

struct tg_transfer;
typedef struct tg_reader tg_reader;

/* Makes the words of a transfer from a file that holds them in another form. Several threads call
 * it at once. */
typedef void tg_decode(const void *decoder, const struct tg_transfer *to, tg_reader *reader);

typedef struct {
    int descriptor; /* still the caller's to close */
    int64_t offset; /* bytes before the first word */
    int64_t rows, width, word_bytes;
    bool tiled;
    bool transposed; /* the store's lines are the file's columns */
    bool direct;     /* the descriptor has O_DIRECT, so the file may grow to a whole block */
    bool durable;    /* it will be synced as these transfers leave it */
    bool final;      /* each word is written once, so a large tile is settled as soon as it is */
    /* Other threads keep every core busy, so workers would only interrupt those. While the page
     * cache has all that is asked for, the caller then makes its own transfers. */
    bool crowded;
    tg_throttle *throttle;
    tg_decode *decode; /* or null; such a file is dense, and is only read */
    void *decoder;
} tg_disk_file;

typedef struct tg_disk tg_disk;

typedef struct {
    uint64_t bytes_read, bytes_written;
    int error; /* errno of the first failure; EIO if the file ended early */
    bool error_writing;
} tg_disk_log;

/* Null if memory has run out. */
tg_disk *tg_disk_open(const tg_disk_file *file);

/* Waits for any transfers, and adds its own figures to `log`. */
void tg_disk_close(tg_disk *disk, tg_disk_log *log);

const tg_disk_file *tg_disk_file_of(const tg_disk *disk);

/* A read first waits for any writes that are in flight, and a write for any reads. */
tg_store tg_disk_store(tg_disk *disk);

/* Starts to read the transpose: word x of run y is word `line + y` of line `position + x`. */
int tg_disk_read_mirrored(tg_disk *disk, const tg_tile *tile);

/* Says that what has been written to the rows [top, bottom) of a dense file will stay. If it is
 * durable, they start on their way to the disk, which leaves less for its sync to wait for. */
void tg_disk_settle(tg_disk *disk, int64_t top, int64_t bottom);

/* From the start of one sheet to the next. */
int64_t tg_disk_sheet_bytes(const tg_disk_file *file);

#endif
