#include "run/input.h"

#include "base/files.h"
#include "base/integer.h"
#include "base/memory.h"
#include "formats/ending.h"
#include "formats/npy.h"
#include "run/plink.h"

#include <stdlib.h>
#include <string.h>

static void count_read(void *user, int64_t bytes)
{
    FileAccess *access = user;
    access_count(access, false, bytes);
    progress_add(&access->progress, (double)bytes);
}

static bool read_start(const TextFile *file, void *header, size_t bytes, Error *error)
{
    if ((int64_t)bytes > file->size)
        return fail(error, STATUS_USAGE,
                    "%s is truncated: it ends inside its header, after %" PRId64 " bytes",
                    file->path, file->size);
    count_read(file->user, (int64_t)bytes);
    return descriptor_read(file->descriptor, header, bytes, 0) ||
           fail_errno(error, "read", file->path);
}

static bool accept_unless(const char *problem, const TextFile *file, Error *error)
{
    return !problem || fail(error, STATUS_USAGE, "cannot read %s: %s", file->path, problem);
}

static bool read_header(const TextFile *file, Npy *npy, size_t *bytes, Error *error)
{
    unsigned char preamble[NPY_PREAMBLE_BYTES];
    if (!read_start(file, preamble, sizeof preamble, error) ||
        !accept_unless(npy_header_size(preamble, bytes), file, error))
        return false;
    unsigned char *header = allocate(*bytes, 1);
    bool ok = read_start(file, header, *bytes, error) &&
              accept_unless(npy_parse(header, *bytes, npy), file, error);
    free(header);
    return ok;
}

/* NumPy reads the first array of a file, and says nothing of what follows it. */
static bool check_npy_end(const TextFile *file, int64_t end, Error *error)
{
    char next[NPY_PREAMBLE_BYTES + 1] = "";
    int64_t more = file->size - end;
    if (more == 0)
        return true;
    if (!descriptor_read(file->descriptor, next, (size_t)min(more, NPY_PREAMBLE_BYTES), end))
        return fail_errno(error, "read", file->path);
    if (npy_has_magic(next))
        return fail(error, STATUS_USAGE,
                    "%s holds several arrays, one after another\njoin them, and save them as one",
                    file->path);
    access_warn(file->user,
                "warning: %s has %" PRId64 " bytes after its array, which are not read\n"
                "if rows were appended, its header needs the new shape",
                file->path, more);
    return true;
}

static bool refuse_size(const Input *input, int64_t needed, Error *error)
{
    const Matrix *matrix = &input->matrix;
    int64_t size = input->text.size;
    bool is_triangle = input->format == FORMAT_RAW && matrix->rows == matrix->columns &&
                       size == triangle(matrix->rows) * matrix->element.bytes;
    return fail(
        error, STATUS_USAGE,
        "%s is %s: %" PRId64 " × %" PRId64 " needs %" PRId64 " bytes, and it has %" PRId64 "\n%s",
        matrix->path, size < needed ? "truncated" : "too long", matrix->rows, matrix->columns,
        needed, size,
        input->format == FORMAT_NPY ? "save or copy it again"
        : is_triangle ? "that is a packed triangle, which is read as a .rel.bin beside its .rel.id"
                      : "check -n, -m and --dtype");
}

/* Headers have gone through the page cache by now, so the file can be made direct. */
static bool adopt_binary(Input *input, int64_t offset, Error *error)
{
    Matrix *matrix = &input->matrix;
    if (!shape_check(matrix->path, matrix->rows, matrix->columns, error))
        return false;
    matrix_make_dense(matrix, offset);
    matrix->file.descriptor = input->text.descriptor;
    int64_t needed = matrix_bytes(matrix), size = input->text.size;
    if (size < needed || (size > needed && input->format == FORMAT_RAW))
        return refuse_size(input, needed, error);
    return check_npy_end(&input->text, needed, error) &&
           matrix_attach(matrix, input->text.descriptor, error);
}

static bool open_npy(Input *input, const Hints *hints, Error *error)
{
    Matrix *matrix = &input->matrix;
    Npy npy;
    size_t offset = 0;
    if (!read_header(&input->text, &npy, &offset, error))
        return false;
    input->is_vector = npy.dimensions == 1 && hints->expectation.may_be_vector;
    if (npy.dimensions != 2 && !input->is_vector)
        return fail(error, STATUS_USAGE, "%s holds a %d-D array, and a matrix is 2-D\nreshape it",
                    matrix->path, npy.dimensions);
    const char *instead = element_parse(npy.descr, &matrix->element);
    if (instead)
        return fail(error, STATUS_USAGE,
                    "%s holds %s ('%s')\nsave it as floats, integers or booleans", matrix->path,
                    instead, npy.descr);
    matrix->rows = npy.shape[0];
    matrix->columns = input->is_vector ? 1 : npy.shape[1];
    matrix->column_major = npy.fortran_order;
    return adopt_binary(input, (int64_t)offset, error);
}

static bool open_raw(Input *input, const Hints *hints, Error *error)
{
    Matrix *matrix = &input->matrix;
    if (!hints->element.kind || (hints->rows < 0 && hints->columns < 0))
        return fail(error, STATUS_USAGE,
                    "%s is raw binary, so it needs its shape and type\n"
                    "give them, as in -n 1000 --dtype float32",
                    matrix->path);
    int64_t words = input->text.size / hints->element.bytes;
    matrix->element = hints->element;
    matrix->column_major = hints->column_major;
    matrix->rows = hints->rows >= 0 ? hints->rows : ceil_div(words, max(hints->columns, 1));
    matrix->columns = hints->columns >= 0 ? hints->columns : ceil_div(words, max(hints->rows, 1));
    return adopt_binary(input, 0, error);
}

static bool open_market(Input *input, Error *error)
{
    Text notes = {0};
    bool ok = market_survey(&input->text, &input->market, error) &&
              ending_check(&input->text, false, &notes, error);
    access_warn(input->matrix.access, "%s", text_string(&notes));
    text_free(&notes);
    input->matrix.rows = input->market.rows;
    input->matrix.columns = input->market.columns;
    input->matrix.column_major = true;
    return ok;
}

static bool open_table(Input *input, const Hints *hints, Error *error)
{
    Progress *progress = &input->matrix.access->progress;
    Text notes = {0};
    progress_begin(progress, "counting rows", (double)input->text.size, "B");
    bool ok = table_survey(&input->text, &hints->dialect, hints->expectation, &input->table, &notes,
                           error);
    access_warn(input->matrix.access, "%s", text_string(&notes));
    text_free(&notes);
    input->matrix.rows = input->table.rows;
    input->matrix.columns = input->table.columns;
    plink_name_square(input);
    return ok;
}

/* To ignore these would be to multiply what the user meant to leave out. */
static bool check_dialect(const Input *input, const Dialect *dialect, Error *error)
{
    const char *option = dialect->columns      ? "--columns"
                         : dialect->drop       ? "--drop"
                         : dialect->skip_lines ? "--skip-lines"
                                               : NULL;
    return !option || format_is_table(input->format) ||
           fail(error, STATUS_USAGE, "%s applies only to tables, and %s is none", option,
                input->matrix.path);
}

static bool open_format(Input *input, const Hints *hints, Error *error)
{
    switch (input->format) {
    case FORMAT_NPY:
        return open_npy(input, hints, error);
    case FORMAT_RAW:
        return open_raw(input, hints, error);
    case FORMAT_MARKET:
        return open_market(input, error);
    case FORMAT_BED:
        return plink_open_genotypes(input, error);
    case FORMAT_REL:
        return plink_open_text(input, error);
    case FORMAT_GRM:
    case FORMAT_REL_BINARY:
        return plink_open_binary(input, hints, error) &&
               (input->format != FORMAT_RAW || open_raw(input, hints, error));
    default:
        return open_table(input, hints, error);
    }
}

bool input_open(const char *path, const Hints *hints, FileAccess *access, Input *input,
                Error *error)
{
    const bool may_be_raw = hints->is_raw || path_ends_with(path, strlen(path), ".bin") ||
                            format_named(path) == FORMAT_RAW;
    *input = (Input){.matrix = {.access = access, .file.descriptor = -1},
                     .text = {.on_read = count_read, .user = access}};
    progress_begin(&access->progress, "opening", 0, "B");
    return spool_open(path, hints->spool, may_be_raw, &input->matrix, &input->text, error) &&
           format_detect(&input->text, hints->is_raw ? hints->element.bytes : 0, &input->format,
                         error) &&
           check_dialect(input, &hints->dialect, error) && open_format(input, hints, error);
}

void input_close(Input *input)
{
    matrix_close(&input->matrix);
    table_free(&input->table);
    plink_close(input);
}

const IdList *input_samples(const Input *input)
{
    return input->table.samples.count > 0 && input->table.samples.count == input->table.rows
               ? &input->table.samples
               : &input->samples;
}

SideNames input_names(const Input *input, bool of_columns)
{
    const IdList *list = !of_columns                   ? input_samples(input)
                         : input->format == FORMAT_BED ? &input->variants
                                                       : &input->samples;
    return (SideNames){list->count > 0 ? list : NULL, &input->table, of_columns,
                       input->has_firm_names || input->table.is_known};
}
