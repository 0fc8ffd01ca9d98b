/* A matrix of binary numbers in a file: a dense one, or a tiled one in a scratch file. */
#ifndef RUN_MATRIX_H
#define RUN_MATRIX_H

#include "base/progress.h"
#include "formats/element.h"
#include "formats/requirement.h"
#include "tg_disk.h"

/* How every file of a run is read and written, and how much of that there has been. */
typedef struct {
    bool direct;
    bool has_spooled; /* an input, into a scratch file */
    tg_throttle throttle;
    int64_t planned_rate; /* the limit on bytes a second that the route is chosen for; or 0 */
    uint64_t bytes_read, bytes_written;
    Progress progress;
} FileAccess;

/* Counts bytes that do not pass through a tg_disk. */
void access_count(FileAccess *access, bool writing, int64_t bytes);

/* Prints the message, clear of the progress bar. */
PRINTF_LIKE(2) void access_warn(FileAccess *access, const char *format, ...);

/* How a file holds its numbers. Any but the first is decoded as it is read. */
typedef enum {
    CODING_PLAIN,
    CODING_GENOTYPES, /* formats/genotypes.h */
    CODING_SQUARE,    /* plainly, but as the `packed` type */
    CODING_TRIANGLE,  /* each line up to its diagonal, with no gaps; the rest is zero, */
    CODING_SYMMETRIC  /* or the mirror image of that */
} Coding;

typedef struct Matrix {
    const char *path;   /* of a scratch file, its folder */
    char *scratch_name; /* if other ranks must open it */
    int64_t rows, columns;
    Element element;
    FileAccess *access;
    tg_disk_file file; /* its descriptor is -1 when closed */
    Element packed;    /* the type in the file; `element` is what it is read as */
    /* Or null. Such a matrix has no file: it is `source`, standardised as it is read. Each of its
     * lines has a Statistic in `statistics`, or else each position along them has. */
    const struct Matrix *source, *statistics;
    bool by_lines, column_major, scratch;
    bool is_cached; /* even with --direct, since it is read in small pieces */
    Coding coding;
} Matrix;

static inline bool matrix_is_decoded(const Matrix *matrix)
{
    return matrix->coding != CODING_PLAIN || matrix->source;
}

/* The matrix whose file it is read from. */
static inline const Matrix *matrix_stored(const Matrix *matrix)
{
    return matrix->source ? matrix->source : matrix;
}

/* These lay out the file of a matrix whose shape is set. A tiled file is a series of narrow sheets,
 * each of which holds `panel` words of every line, or with `across_lines` that many whole lines. */
void matrix_make_dense(Matrix *matrix, int64_t offset);
void matrix_make_tiled(Matrix *matrix, int64_t panel, bool across_lines);

/* The size of that file. */
int64_t matrix_bytes(const Matrix *matrix);

/* Takes an open file, for the run's kind of access. */
bool matrix_attach(Matrix *matrix, int descriptor, Error *error);

/* Gives its file that size: zeros where it grows, and no more of the last block than is needed. */
bool matrix_resize(const Matrix *matrix, Error *error);

/* Asks the file system to allocate the part now. That is cheaper than piece by piece, and lets
 * direct writes run side by side. A refusal shows when the part is written. */
void matrix_reserve(const Matrix *matrix, MatrixPart part);

void matrix_close(Matrix *matrix);

/* Its number of lines in storage, and their length. */
int64_t matrix_lines(const Matrix *matrix);
int64_t matrix_length(const Matrix *matrix);

/* Whether the part lies at and after the diagonal, along a line. */
bool matrix_part_is_after(const Matrix *matrix, MatrixPart part);

/* A dense matrix's file, seen as one long line. */
Matrix matrix_flat(const Matrix *matrix);

/* Says that a transfer failed, with that errno. Returns false. */
bool matrix_explain(const Matrix *matrix, bool writing, int cause, Error *error);

/* These open and close a series of transfers. matrix_end waits for them, and reports the first that
 * failed. */
tg_disk *matrix_begin(const Matrix *matrix);
bool matrix_end(const Matrix *matrix, tg_disk *disk, Error *error);

/* Describes a tile of consecutive lines and words, which lie without gaps in `data`. */
tg_tile matrix_tile(const Matrix *matrix, int64_t line, int64_t position, int64_t lines,
                    int64_t length, void *data);

/* Moves the tile and waits for it. matrix_end has the reason for a failure. */
bool disk_move(tg_disk *disk, bool writing, tg_tile tile);

#endif
