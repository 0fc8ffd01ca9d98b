#include "run/matrix.h"

#include "base/integer.h"
#include "run/decode.h"
#include "tg_kernel.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void access_count(FileAccess *access, bool writing, int64_t bytes)
{
    *(writing ? &access->bytes_written : &access->bytes_read) += (uint64_t)bytes;
    tg_throttle_pay(&access->throttle, (size_t)bytes);
}

void access_warn(FileAccess *access, const char *format, ...)
{
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&message, format, arguments);
    va_end(arguments);
    progress_clear(&access->progress);
    message_print(text_string(&message));
    text_free(&message);
}

int64_t matrix_lines(const Matrix *matrix)
{
    return matrix->column_major ? matrix->columns : matrix->rows;
}

int64_t matrix_length(const Matrix *matrix)
{
    return matrix->column_major ? matrix->rows : matrix->columns;
}

bool matrix_part_is_after(const Matrix *matrix, MatrixPart part)
{
    return matrix->column_major != (part == PART_UPPER);
}

void matrix_make_dense(Matrix *matrix, int64_t offset)
{
    matrix->file = (tg_disk_file){.descriptor = -1,
                                  .offset = offset,
                                  .rows = matrix_lines(matrix),
                                  .width = max(matrix_length(matrix), 1),
                                  .word_bytes = matrix->element.bytes};
}

void matrix_make_tiled(Matrix *matrix, int64_t panel, bool across_lines)
{
    matrix->file =
        (tg_disk_file){.descriptor = -1,
                       .rows = across_lines ? matrix_length(matrix) : matrix_lines(matrix),
                       .width = panel,
                       .word_bytes = matrix->element.bytes,
                       .tiled = true,
                       .transposed = across_lines};
}

int64_t matrix_bytes(const Matrix *matrix)
{
    const tg_disk_file *file = &matrix->file;
    if (!file->tiled)
        return file->offset + matrix->rows * matrix->columns * file->word_bytes;
    return ceil_div(file->transposed ? matrix_lines(matrix) : matrix_length(matrix), file->width) *
           tg_disk_sheet_bytes(file);
}

Matrix matrix_flat(const Matrix *matrix)
{
    Matrix flat = *matrix;
    flat.column_major = false;
    flat.rows = flat.file.rows = 1;
    flat.columns = matrix->rows * matrix->columns;
    flat.file.width = max(flat.columns, 1);
    return flat;
}

bool matrix_explain(const Matrix *matrix, bool writing, int cause, Error *error)
{
    return fail(error, STATUS_SYSTEM, "cannot %s %s%s: %s%s", writing ? "write" : "read",
                matrix->scratch ? "a scratch file in " : "", matrix->path, strerror(cause),
                matrix->scratch ? "\nname another folder with --scratch" : "");
}

bool matrix_attach(Matrix *matrix, int descriptor, Error *error)
{
    matrix->file.descriptor = descriptor;
    matrix->file.direct = matrix->access->direct && !matrix->is_cached;
    matrix->file.throttle = &matrix->access->throttle;
    return fcntl(descriptor, F_SETFL, matrix->file.direct ? O_DIRECT : 0) == 0 ||
           fail(error, STATUS_USAGE, "--direct cannot be used on the file system of %s: %s",
                matrix->path, strerror(errno));
}

bool matrix_resize(const Matrix *matrix, Error *error)
{
    while (ftruncate(matrix->file.descriptor, matrix_bytes(matrix)) != 0)
        if (errno != EINTR)
            return matrix_explain(matrix, true, errno, error);
    return true;
}

typedef struct {
    int64_t from, to;
} ByteRange;

/* The bytes that a triangle has in one line of a dense file, or in one sheet of a tiled one. */
static ByteRange triangle_bytes(const Matrix *matrix, MatrixPart part, int64_t piece)
{
    const tg_disk_file *file = &matrix->file;
    const int64_t row_bytes = file->width * file->word_bytes;
    const bool after = matrix_part_is_after(matrix, part) != file->transposed;
    if (!file->tiled) {
        const int64_t diagonal = file->offset + piece * (row_bytes + file->word_bytes),
                      start = file->offset + piece * row_bytes;
        return after ? (ByteRange){diagonal, start + row_bytes}
                     : (ByteRange){start, diagonal + file->word_bytes};
    }
    const int64_t start = piece * tg_disk_sheet_bytes(file), column = piece * file->width;
    return after ? (ByteRange){start, start + min(column + file->width, file->rows) * row_bytes}
                 : (ByteRange){start + column * row_bytes, start + file->rows * row_bytes};
}

static bool reserve_bytes(const Matrix *matrix, ByteRange bytes)
{
    return fallocate(matrix->file.descriptor, 0, bytes.from, bytes.to - bytes.from) == 0;
}

void matrix_reserve(const Matrix *matrix, MatrixPart part)
{
    const tg_disk_file *file = &matrix->file;

    if (part == PART_ALL) {
        reserve_bytes(matrix, (ByteRange){0, matrix_bytes(matrix)});
        return;
    }
    /* The cache gathers a triangle's lines by itself. */
    if (!file->direct)
        return;
    const int64_t pieces = file->tiled ? ceil_div(matrix->rows, file->width) : matrix->rows;
    for (int64_t piece = 0; piece < pieces; piece++)
        if (!reserve_bytes(matrix, triangle_bytes(matrix, part, piece)))
            return;
}

void matrix_close(Matrix *matrix)
{
    if (matrix->file.descriptor >= 0)
        close(matrix->file.descriptor);
    matrix->file.descriptor = -1;
    if (matrix->scratch_name)
        unlink(matrix->scratch_name);
    free(matrix->scratch_name);
    matrix->scratch_name = NULL;
}

tg_disk *matrix_begin(const Matrix *matrix)
{
    const tg_disk_file file = matrix_is_decoded(matrix) ? decoder_open(matrix) : matrix->file;
    tg_disk *disk = tg_disk_open(&file);
    if (!disk)
        die("out of memory");
    return disk;
}

bool matrix_end(const Matrix *matrix, tg_disk *disk, Error *error)
{
    tg_disk_log log = {0};
    void *decoder = tg_disk_file_of(disk)->decoder;
    tg_disk_close(disk, &log);
    free(decoder);
    matrix->access->bytes_read += log.bytes_read;
    matrix->access->bytes_written += log.bytes_written;
    return !log.error || matrix_explain(matrix, log.error_writing, log.error, error);
}

tg_tile matrix_tile(const Matrix *matrix, int64_t line, int64_t position, int64_t lines,
                    int64_t length, void *data)
{
    return (tg_tile){.line = (uint64_t)line,
                     .position = (uint64_t)position,
                     .lines = (size_t)lines,
                     .length = (size_t)length,
                     .data = data,
                     .stride = (size_t)length,
                     .word_bytes = (size_t)matrix->element.bytes};
}

bool disk_move(tg_disk *disk, bool writing, tg_tile tile)
{
    tg_store store = tg_disk_store(disk);
    return (writing ? store.write : store.read)(disk, &tile) == 0 && tg_wait(&store) == 0;
}
