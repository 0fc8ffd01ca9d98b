#include "run/matrix.h"

#include "base/integer.h"
#include "base/memory.h"
#include "run/output.h"
#include "tg_file.h"
#include "tg_npy.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "files are read as little-endian");

static const char *const descr_of[] = {[TYPE_F64] = "<f8", [TYPE_F32] = "<f4"};

int64_t matrix_lines(const Matrix *matrix)
{
    return matrix->column_major ? matrix->columns : matrix->rows;
}

int64_t matrix_length(const Matrix *matrix)
{
    return matrix->column_major ? matrix->rows : matrix->columns;
}

tg_disk *matrix_begin(const Matrix *matrix)
{
    tg_disk *disk = tg_disk_open(&matrix->file);
    if (!disk)
        die("out of memory");
    return disk;
}

static bool check_log(const Matrix *matrix, Error *error)
{
    const tg_disk_log *log = &matrix->log;
    return !log->error ||
           fail(error, STATUS_SYSTEM, "cannot %s %s%s: %s%s", log->error_writing ? "write" : "read",
                matrix->file.tiled ? "a scratch file in " : "", matrix->path, strerror(log->error),
                matrix->file.tiled ? "\nname another folder with --scratch" : "");
}

bool matrix_end(Matrix *matrix, tg_disk *disk, Error *error)
{
    tg_disk_close(disk, &matrix->log);
    return check_log(matrix, error);
}

/* Headers go through the page cache, before the file is made direct. */
static bool move_header(Matrix *matrix, bool writing, void *header, size_t bytes, Error *error)
{
    tg_file file = {.descriptor = matrix->file.descriptor};
    tg_store store = tg_file_store(&file);
    (writing ? store.write : store.read)(
        &file, &(tg_tile){.lines = 1, .length = bytes, .data = header, .word_bytes = 1});
    matrix->log = (tg_disk_log){matrix->log.bytes_read + file.bytes_read, file.bytes_written,
                                file.error, writing};
    return check_log(matrix, error);
}

static bool read_start(Matrix *matrix, int64_t size, void *header, size_t bytes, Error *error)
{
    if ((int64_t)bytes > size)
        return fail(error, STATUS_USAGE,
                    "%s is truncated: it ends inside its header, after %" PRId64 " bytes",
                    matrix->path, size);
    return move_header(matrix, false, header, bytes, error);
}

static bool adopt_access(Matrix *matrix, Access *access, Error *error)
{
    tg_disk_file *file = &matrix->file;
    file->word_bytes = type_bytes(matrix->type);
    file->direct = access->direct;
    file->throttle = &access->throttle;
    return fcntl(file->descriptor, F_SETFL, access->direct ? O_DIRECT : 0) == 0 ||
           fail(error, STATUS_USAGE, "--direct cannot be used on the file system of %s: %s",
                matrix->path, strerror(errno));
}

static void make_dense(Matrix *matrix)
{
    matrix->file.rows = matrix_lines(matrix);
    matrix->file.width = max(matrix_length(matrix), 1);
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
    matrix->file.offset = (int64_t)bytes;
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
    make_dense(matrix);
    return true;
}

static bool measure(const Matrix *matrix, int64_t *bytes, Error *error)
{
    Wide words = (Wide)matrix->rows * matrix->columns;
    if (words > INT64_MAX / 16)
        return fail(error, STATUS_USAGE, "the size of %s overflows: it is %" PRId64 " × %" PRId64,
                    matrix->path, matrix->rows, matrix->columns);
    *bytes = matrix->file.offset + (int64_t)words * type_bytes(matrix->type);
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

bool matrix_open(const char *path, Access *access, Matrix *matrix, Error *error)
{
    /* Without O_NONBLOCK, opening a pipe would wait for a writer before we could refuse it. */
    *matrix =
        (Matrix){.path = path, .file.descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK)};
    if (matrix->file.descriptor < 0)
        return fail_errno(error, "read", path);
    if (inspect(matrix, error) && adopt_access(matrix, access, error))
        return true;
    matrix_close(matrix);
    return false;
}

bool matrix_trim(const Matrix *matrix, Error *error)
{
    int64_t bytes = 0;
    return measure(matrix, &bytes, error) && (ftruncate(matrix->file.descriptor, bytes) == 0 ||
                                              fail_errno(error, "write", matrix->path));
}

bool matrix_create(int descriptor, Access *access, Matrix *matrix, Error *error)
{
    tg_npy npy = {.fortran_order = matrix->column_major, .shape = {matrix->rows, matrix->columns}};
    memcpy(npy.descr, descr_of[matrix->type], sizeof "<f8");
    unsigned char header[TG_NPY_WRITTEN_BYTES];
    tg_npy_format(&npy, header);
    matrix->file = (tg_disk_file){.descriptor = descriptor, .offset = sizeof header};
    make_dense(matrix);
    return move_header(matrix, true, header, sizeof header, error) && matrix_trim(matrix, error) &&
           adopt_access(matrix, access, error);
}

bool matrix_create_scratch(const char *folder, const Matrix *like, int64_t panel, bool across_lines,
                           Access *access, Matrix *scratch, Error *error)
{
    *scratch = (Matrix){.path = folder,
                        .rows = like->rows,
                        .columns = like->columns,
                        .type = like->type,
                        .column_major = like->column_major};
    scratch->file = (tg_disk_file){.descriptor = scratch_create(folder),
                                   .rows = across_lines ? matrix_length(like) : matrix_lines(like),
                                   .width = panel,
                                   .tiled = true,
                                   .transposed = across_lines};
    if (scratch->file.descriptor < 0)
        return fail_errno(error, "create a scratch file in", folder);
    if (!adopt_access(scratch, access, error))
        return false;
    int64_t sheets = ceil_div(across_lines ? matrix_lines(like) : matrix_length(like), panel);
    return ftruncate(scratch->file.descriptor, sheets * tg_disk_sheet_bytes(&scratch->file)) == 0 ||
           fail_errno(error, "write a scratch file in", folder);
}

void matrix_close(Matrix *matrix)
{
    if (matrix->file.descriptor >= 0)
        close(matrix->file.descriptor);
    matrix->file.descriptor = -1;
}
