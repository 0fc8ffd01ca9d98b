#include "run/plink.h"

#include "base/files.h"
#include "base/integer.h"
#include "formats/genotypes.h"
#include "formats/rel.h"
#include "run/inspect.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The list keeps its path and its descriptor. One that is absent stays empty, unless it
 * `is_needed`. */
static bool open_list(const Input *input, const char *ending, IdListKind kind, bool is_needed,
                      IdList *list, Error *error)
{
    char *path = format_companion(input->text.path, ending);
    struct stat status;
    list->file = (TextFile){path, .descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK)};
    if (list->file.descriptor < 0 && errno == ENOENT)
        return !is_needed ||
               fail(error, STATUS_USAGE,
                    "%s needs its list of %s, and %s is missing\nkeep together the files that were "
                    "written together%s",
                    input->text.path, kind == LIST_OF_VARIANTS ? "variants" : "samples", path,
                    input->format == FORMAT_REL_BINARY
                        ? "; if it never had a list, give -n and --dtype"
                        : "");
    if (list->file.descriptor < 0 || fstat(list->file.descriptor, &status) != 0)
        return fail_errno(error, "read", path);
    if (!S_ISREG(status.st_mode))
        return fail(error, STATUS_USAGE, "%s is not a regular file", path);
    list->file.size = status.st_size;
    return id_list_survey(&(TextFile){path, list->file.descriptor, .size = status.st_size}, kind,
                          list, error);
}

static bool has_list(const IdList *list)
{
    return list->file.path && list->file.descriptor >= 0;
}

static bool attach(Input *input, int64_t rows, int64_t columns, Error *error)
{
    Matrix *matrix = &input->matrix;
    matrix->rows = rows;
    matrix->columns = columns;
    matrix->element = element_of(TYPE_F64);
    matrix->is_cached = true;
    matrix_make_dense(matrix, 0);
    input->has_firm_names = true;
    return matrix_attach(matrix, input->text.descriptor, error);
}

bool plink_open_genotypes(Input *input, Error *error)
{
    IdList *samples = &input->samples, *variants = &input->variants;
    input->matrix.coding = CODING_GENOTYPES;
    input->matrix.column_major = true;
    return open_list(input, ".fam", LIST_OF_PEDIGREE, true, samples, error) &&
           open_list(input, ".bim", LIST_OF_VARIANTS, true, variants, error) &&
           shape_check(input->text.path, samples->count, variants->count, error) &&
           bed_check(&input->text, samples->count, samples->file.path, variants->count,
                     variants->file.path, error) &&
           attach(input, samples->count, variants->count, error);
}

bool plink_open_text(Input *input, Error *error)
{
    Matrix *matrix = &input->matrix;
    const IdList *samples = &input->samples;
    if (!rel_survey(&input->text, &matrix->rows, error) ||
        !open_list(input, ".id", LIST_OF_IDS, false, &input->samples, error))
        return false;
    matrix->columns = matrix->rows;
    input->has_firm_names = true;
    return !has_list(samples) || samples->count == matrix->rows ||
           fail(error, STATUS_USAGE,
                "%s is a triangle of %" PRId64 " rows, but %s lists %" PRId64 " samples\n"
                "one of them may have been cut short: copy both again",
                matrix->path, matrix->rows, samples->file.path, samples->count);
}

void plink_name_square(Input *input)
{
    const char *path = input->text.path;
    if (!format_is_table(input->format) || !path_ends_with(path, path_without_gzip(path), ".rel"))
        return;
    if (!open_list(input, ".id", LIST_OF_IDS, false, &input->samples, &(Error){0}) ||
        input->samples.count != input->matrix.rows || input->samples.count != input->matrix.columns)
        input->samples.count = 0;
}

/* A .rel.bin says neither its type nor its shape, but no two of those give one size. */
static bool find_layout(Input *input, const Hints *hints, int64_t n, Error *error)
{
    Matrix *matrix = &input->matrix;
    const bool is_gcta = input->format == FORMAT_GRM;
    const Element first = is_gcta         ? element_of(TYPE_F32)
                          : hints->is_raw ? hints->element
                                          : element_of(TYPE_F64);
    const Element element[] = {first, is_gcta || hints->is_raw ? first : element_of(TYPE_F32)};
    for (int i = 0; i < 4; i++) {
        const bool is_square = i % 2 && !is_gcta;
        if (input->text.size != (is_square ? n * n : triangle(n)) * element[i / 2].bytes)
            continue;
        matrix->packed = element[i / 2];
        matrix->coding = is_square              ? CODING_SQUARE
                         : hints->is_triangular ? CODING_TRIANGLE
                                                : CODING_SYMMETRIC;
        return true;
    }
    return fail(error, STATUS_USAGE,
                "%s has the wrong length: the triangle of %" PRId64 " samples needs %" PRId64
                " bytes, and it has %" PRId64 "\n"
                "it, or its list, may have been cut short: copy both again",
                matrix->path, n, triangle(n) * first.bytes, input->text.size);
}

/* A file that was cut may have the size of a smaller layout by chance. Its diagonal then lies among
 * other numbers, or halves of them. */
static bool check_layout(const Input *input, Error *error)
{
    DiagonalSummary diagonal;
    return pass_diagonal(&input->matrix, 0, &diagonal, error) &&
           (!diagonal.has_negative ||
            fail(error, STATUS_USAGE,
                 "%s has the length of a %s in float%" PRId64
                 ", but then its diagonal is negative\n"
                 "it may have been cut short: copy it again; if it is whole, give --dtype",
                 input->matrix.path, input->matrix.coding == CODING_SQUARE ? "square" : "triangle",
                 8 * input->matrix.packed.bytes));
}

bool plink_open_binary(Input *input, const Hints *hints, Error *error)
{
    const bool is_gcta = input->format == FORMAT_GRM;
    const bool is_described =
        !is_gcta && hints->element.kind && (hints->rows >= 0 || hints->columns >= 0);
    if (!open_list(input, ".id", LIST_OF_IDS, !is_described, &input->samples, error))
        return false;
    const int64_t n =
        has_list(&input->samples) ? input->samples.count : max(hints->rows, hints->columns);
    if (!shape_check(input->text.path, n, n, error))
        return false;
    const int64_t bytes = hints->element.bytes;
    if (is_described &&
        (!has_list(&input->samples)
             ? n < 2 || input->text.size != triangle(n) * bytes || !hints->expectation.square
             : input->text.size == n * n * bytes)) {
        input->format = FORMAT_RAW;
        return true;
    }
    return find_layout(input, hints, n, error) && attach(input, n, n, error) &&
           (is_gcta || hints->is_raw || check_layout(input, error));
}

bool plink_check_factor(const Input *input, bool is_upper, Error *error)
{
    if (input->matrix.coding != CODING_TRIANGLE && input->format != FORMAT_REL)
        return true;
    if (is_upper)
        return fail(error, STATUS_USAGE, "%s holds a lower triangle, so --uplo cannot be upper",
                    input->text.path);
    char *mark = format_factor_mark(input->text.path);
    if (access(mark, F_OK) != 0)
        access_warn(input->matrix.access,
                    "warning: %s is taken as triangular, but has no %s, as the result of `run "
                    "cholesky` would\n"
                    "if it holds relationships, factor those first",
                    input->text.path, mark);
    free(mark);
    return true;
}

static void close_list(IdList *list)
{
    if (has_list(list))
        close(list->file.descriptor);
    free((char *)list->file.path);
    id_list_free(list);
}

void plink_close(Input *input)
{
    close_list(&input->samples);
    close_list(&input->variants);
}
