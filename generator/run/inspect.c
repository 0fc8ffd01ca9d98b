#include "run/inspect.h"

#include "base/integer.h"
#include "run/patches.h"
#include "tg_kernel.h"

enum { BATCH = 512 };

static bool check_patch(const Patch *patch, void *requirement, Error *error)
{
    return patch_check(patch, *(Requirement *)requirement, error);
}

bool pass_check(const Matrix *matrix, Requirement requirement, Error *error)
{
    return patches_visit(matrix, area_of(matrix), requirement.part, check_patch, &requirement,
                         error);
}

static bool move_diagonal(const Matrix *matrix, tg_disk *disk, bool writing, int64_t first,
                          int64_t count, char *stored)
{
    tg_store store = tg_disk_store(disk);
    for (int64_t i = 0; i < count; i++) {
        tg_tile tile =
            matrix_tile(matrix, first + i, first + i, 1, 1, stored + i * matrix->element.bytes);
        (writing ? store.write : store.read)(disk, &tile);
    }
    return tg_wait(&store) == 0;
}

bool pass_diagonal(const Matrix *matrix, double shift, DiagonalSummary *diagonal, Error *error)
{
    double stored[BATCH] = {0}, value[BATCH];
    long double log_sum = 0;
    tg_disk *disk = matrix_begin(matrix);
    *diagonal = (DiagonalSummary){.finite = true};
    bool ok = true;
    for (int64_t first = 0; ok && first < matrix->rows; first += BATCH) {
        int64_t count = min(BATCH, matrix->rows - first);
        ok = move_diagonal(matrix, disk, false, first, count, (char *)stored);
        elements_widen(matrix->element, stored, value, count);
        for (int64_t i = 0; i < count; i++)
            value[i] += shift;
        elements_narrow(matrix->element, value, stored, count);
        ok = ok && (shift == 0 || move_diagonal(matrix, disk, true, first, count, (char *)stored));
        elements_widen(matrix->element, stored, value, count);
        for (int64_t i = 0; i < count; i++) {
            log_sum += log(fabs(value[i]));
            diagonal->finite = diagonal->finite && isfinite(value[i]);
            diagonal->has_negative = diagonal->has_negative || value[i] < 0;
            if (value[i] == 0 && !diagonal->first_zero)
                diagonal->first_zero = first + i + 1;
        }
    }
    diagonal->log_sum = (double)log_sum;
    return matrix_end(matrix, disk, error);
}

static bool copy_diagonal(const Matrix *matrix, const Matrix *column, bool takes, Error *error)
{
    double stored[BATCH];
    const Matrix line = matrix_flat(column);
    tg_disk *square = matrix_begin(matrix), *flat = matrix_begin(&line);
    bool ok = true;
    for (int64_t first = 0; ok && first < matrix->rows; first += BATCH) {
        const int64_t count = min(BATCH, matrix->rows - first);
        const tg_tile tile = matrix_tile(&line, 0, first, 1, count, stored);
        ok = (takes || disk_move(flat, false, tile)) &&
             move_diagonal(matrix, square, !takes, first, count, (char *)stored) &&
             (!takes || disk_move(flat, true, tile));
    }
    ok = matrix_end(matrix, square, error);
    return matrix_end(&line, flat, error) && ok;
}

bool pass_take_diagonal(const Matrix *matrix, const Matrix *column, Error *error)
{
    return copy_diagonal(matrix, column, true, error);
}

bool pass_put_diagonal(const Matrix *column, const Matrix *matrix, Error *error)
{
    return copy_diagonal(matrix, column, false, error);
}

static bool read_diagonal(const Matrix *matrix, tg_disk *disk, int64_t first, int64_t count,
                          double *value)
{
    double stored[BATCH] = {0};
    bool ok = move_diagonal(matrix, disk, false, first, count, (char *)stored);
    elements_widen(matrix->element, stored, value, count);
    return ok;
}

bool pass_diagonal_element(const Matrix *matrix, int64_t row, double *value, Error *error)
{
    tg_disk *disk = matrix_begin(matrix);
    bool ok = read_diagonal(matrix, disk, row, 1, value);
    return matrix_end(matrix, disk, error) && ok;
}

bool pass_least_pivot(const Matrix *matrix, double shift, const Matrix *factor, LeastPivot *least,
                      Error *error)
{
    double element[BATCH], root[BATCH];
    tg_disk *elements = matrix_begin(matrix), *roots = matrix_begin(factor);
    *least = (LeastPivot){0};
    bool ok = true;
    for (int64_t first = 0; ok && first < matrix->rows; first += BATCH) {
        int64_t count = min(BATCH, matrix->rows - first);
        ok = read_diagonal(matrix, elements, first, count, element) &&
             read_diagonal(factor, roots, first, count, root);
        for (int64_t i = 0; ok && i < count; i++) {
            double ratio = pow(root[i] / sqrt(element[i] + shift), 2);
            if (least->row == 0 || ratio < least->ratio)
                *least = (LeastPivot){first + i + 1, ratio};
        }
    }
    ok = matrix_end(matrix, elements, error);
    return matrix_end(factor, roots, error) && ok;
}
