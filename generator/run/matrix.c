#include "run/matrix.h"

#include "base/integer.h"
#include "base/memory.h"
#include "tg_npy.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "files are read as little-endian");

static const char *const descr_of[] = {[TYPE_F64] = "<f8", [TYPE_F32] = "<f4"};

bool matrix_blame(const Matrix *matrix, const char *verb, Error *error)
{
    return fail(error, STATUS_SYSTEM, "cannot %s %s: %s", verb, matrix->path,
                strerror(matrix->file.error));
}

static tg_tile header_tile(void *header, size_t bytes)
{
    return (tg_tile){.lines = 1, .length = bytes, .data = header, .word_bytes = 1};
}

static bool read_start(Matrix *matrix, int64_t size, void *header, size_t bytes, Error *error)
{
    if ((int64_t)bytes > size)
        return fail(error, STATUS_USAGE,
                    "%s is truncated: it ends inside its header, after %" PRId64 " bytes",
                    matrix->path, size);
    tg_tile tile = header_tile(header, bytes);
    return tg_file_store(&matrix->file).read(&matrix->file, &tile) == 0 ||
           matrix_blame(matrix, "read", error);
}

static bool accept_unless(const char *problem, const Matrix *matrix, Error *error)
{
    return !problem || fail(error, STATUS_USAGE, "cannot read %s: %s", matrix->path, problem);
}

static bool read_header(Matrix *matrix, int64_t size, tg_npy *npy, Error *error)
{
    unsigned char preamble[TG_NPY_PREAMBLE_BYTES];
    size_t bytes = 0;
    if (!read_start(matrix, size, preamble, sizeof preamble, error) ||
        !accept_unless(tg_npy_header_size(preamble, &bytes), matrix, error))
        return false;
    unsigned char *header = allocate(bytes, 1);
    bool ok = read_start(matrix, size, header, bytes, error) &&
              accept_unless(tg_npy_parse(header, bytes, npy), matrix, error);
    free(header);
    matrix->file.offset = bytes;
    return ok;
}

static bool adopt_header(Matrix *matrix, const tg_npy *npy, Error *error)
{
    if (npy->dimensions != 2)
        return fail(error, STATUS_USAGE, "%s holds a %d-D array, and a matrix is 2-D", matrix->path,
                    npy->dimensions);
    matrix->type = strcmp(npy->descr, descr_of[TYPE_F32]) == 0 ? TYPE_F32 : TYPE_F64;
    if (strcmp(npy->descr, descr_of[matrix->type]) != 0)
        return fail(error, STATUS_USAGE,
                    "%s holds '%s'; save it as little-endian float64 or float32", matrix->path,
                    npy->descr);
    matrix->rows = npy->shape[0];
    matrix->columns = npy->shape[1];
    matrix->column_major = npy->fortran_order;
    matrix->file.ld = (uint64_t)npy->shape[!npy->fortran_order];
    return true;
}

static bool measure(const Matrix *matrix, int64_t *bytes, Error *error)
{
    Wide words = (Wide)matrix->rows * matrix->columns;
    if (words > INT64_MAX / 16)
        return fail(error, STATUS_USAGE, "the size of %s overflows: it is %" PRId64 " × %" PRId64,
                    matrix->path, matrix->rows, matrix->columns);
    *bytes = (int64_t)matrix->file.offset + (int64_t)words * type_bytes(matrix->type);
    return true;
}

static bool inspect(Matrix *matrix, Error *error)
{
    struct stat status;
    tg_npy npy;
    int64_t needed = 0;
    if (fstat(matrix->file.descriptor, &status) != 0)
        return fail_errno(error, "read", matrix->path);
    if (!S_ISREG(status.st_mode))
        return fail(error, STATUS_USAGE, "%s is not a regular file", matrix->path);
    if (!read_header(matrix, status.st_size, &npy, error) || !adopt_header(matrix, &npy, error) ||
        !measure(matrix, &needed, error))
        return false;
    return status.st_size >= needed ||
           fail(error, STATUS_USAGE,
                "%s is truncated: %" PRId64 " × %" PRId64 " needs %" PRId64
                " bytes, and it has %" PRId64,
                matrix->path, matrix->rows, matrix->columns, needed, (int64_t)status.st_size);
}

bool matrix_open(const char *path, Matrix *matrix, Error *error)
{
    /* Without O_NONBLOCK, opening a pipe would wait for a writer before we could refuse it. */
    *matrix =
        (Matrix){.path = path, .file.descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK)};
    if (matrix->file.descriptor < 0)
        return fail_errno(error, "read", path);
    if (inspect(matrix, error))
        return true;
    matrix_close(matrix);
    return false;
}

bool matrix_create(int descriptor, Matrix *matrix, Error *error)
{
    tg_npy npy = {.fortran_order = matrix->column_major, .shape = {matrix->rows, matrix->columns}};
    memcpy(npy.descr, descr_of[matrix->type], sizeof "<f8");
    unsigned char header[TG_NPY_WRITTEN_BYTES];
    tg_npy_format(&npy, header);
    tg_tile tile = header_tile(header, sizeof header);
    matrix->file = (tg_file){.descriptor = descriptor};
    if (tg_file_store(&matrix->file).write(&matrix->file, &tile) != 0)
        return matrix_blame(matrix, "write", error);
    matrix->file.offset = sizeof header;
    matrix->file.ld = (uint64_t)npy.shape[!npy.fortran_order];
    int64_t bytes = 0;
    return measure(matrix, &bytes, error) &&
           (ftruncate(descriptor, bytes) == 0 || fail_errno(error, "write", matrix->path));
}

void matrix_close(Matrix *matrix)
{
    if (matrix->file.descriptor >= 0)
        close(matrix->file.descriptor);
    matrix->file.descriptor = -1;
}
