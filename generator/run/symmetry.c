#include "run/symmetry.h"

#include "base/integer.h"

enum { SIDE = 32, MOST_WHOLE = 16, SAMPLED = 12 };

typedef struct {
    const Matrix *matrix;
    tg_disk *disk;
    MatrixPart part;
    Comparison *worst;
    double gap; /* the largest, relative to the diagonal in its row and column */
    bool other_filled;
} Sampler;

static bool is_filled(double value)
{
    return value != 0 && !isnan(value);
}

static bool read_square(const Sampler *sampler, Area at, double *value)
{
    double stored[SIDE * SIDE];
    const Matrix *matrix = sampler->matrix;
    if (!disk_move(sampler->disk, false,
                   matrix_tile(matrix, at.line, at.position, at.lines, at.length, stored)))
        return false;
    elements_widen(matrix->element, stored, value, at.lines * at.length);
    return true;
}

static void compare_pair(Sampler *sampler, Cell cell, double own, double other, double scale)
{
    double gap = fabs(own - other), relative = gap / fmax(scale, fabs(own));
    sampler->other_filled = sampler->other_filled || (cell.row != cell.column && is_filled(other));
    if (relative > sampler->gap && isfinite(gap) && gap > 1e-3 * fabs(own)) {
        sampler->gap = relative;
        *sampler->worst = (Comparison){.cell = cell, .own = own, .other = other};
    }
}

/* The roots of the sizes of some of the diagonal. */
static bool read_scales(const Sampler *sampler, int64_t first, int64_t count, double *scale)
{
    double square[SIDE * SIDE];
    if (!read_square(sampler, (Area){first, first, count, count}, square))
        return false;
    for (int64_t i = 0; i < count; i++)
        scale[i] = sqrt(fabs(square[i * count + i]));
    return true;
}

/* The square in band i of the lines and band j of the positions, with its mirror image. */
static bool compare_squares(Sampler *sampler, int64_t i, int64_t j)
{
    int64_t n = sampler->matrix->rows;
    Area at = {i * SIDE, j * SIDE, min(SIDE, n - i * SIDE), min(SIDE, n - j * SIDE)};
    double value[SIDE * SIDE], mirror[SIDE * SIDE], down[SIDE] = {0}, across[SIDE] = {0};
    if (!read_scales(sampler, at.line, at.lines, down) ||
        !read_scales(sampler, at.position, at.length, across) || !read_square(sampler, at, value) ||
        !read_square(sampler, (Area){at.position, at.line, at.length, at.lines}, mirror))
        return false;
    for (int64_t k = 0; k < at.lines * at.length; k++) {
        Cell cell = patch_cell(&(Patch){sampler->matrix, at, value}, k);
        double image = mirror[k % at.length * at.lines + k / at.length],
               scale = down[k / at.length] * across[k % at.length];
        if (part_holds(sampler->part, cell.row, cell.column))
            compare_pair(sampler, cell, value[k], image, scale);
        else
            compare_pair(sampler, (Cell){cell.column, cell.row}, image, value[k], scale);
    }
    return true;
}

/* The sample follows the diagonal, where a sparse matrix has its entries, and the last band. */
static bool compare_sample(Sampler *sampler)
{
    int64_t bands = ceil_div(sampler->matrix->rows, SIDE);
    bool ok = true;
    for (int64_t i = 0; i < bands && bands <= MOST_WHOLE; i++)
        for (int64_t j = 0; j <= i; j++)
            ok = ok && compare_squares(sampler, i, j);
    for (int64_t k = 0; k < SAMPLED && bands > MOST_WHOLE; k++) {
        int64_t i = k * (bands - 1) / (SAMPLED - 1);
        ok = ok && compare_squares(sampler, i, i) && compare_squares(sampler, bands - 1, i);
    }
    return ok;
}

typedef struct {
    MatrixPart part;
    bool found;
} NonzeroScan;

static bool go_on_while_empty(const Patch *patch, void *context, Error *error)
{
    (void)error;
    NonzeroScan *scan = context;
    for (int64_t i = 0; i < patch->area.lines * patch->area.length && !scan->found; i++) {
        Cell cell = is_filled(patch->value[i]) ? patch_cell(patch, i) : (Cell){0, 0};
        scan->found = cell.row != cell.column && part_holds(scan->part, cell.row, cell.column);
    }
    return !scan->found;
}

bool triangle_is_filled(const Matrix *matrix, MatrixPart part, bool *found, Error *error)
{
    NonzeroScan scan = {part, false};
    error->status = STATUS_DONE;
    (void)patches_visit(matrix, area_of(matrix), part, go_on_while_empty, &scan, error);
    *found = scan.found;
    return error->status == STATUS_DONE;
}

bool triangles_compare(const Matrix *matrix, MatrixPart part, Comparison *comparison, Error *error)
{
    bool own = false, other = false;
    *comparison = (Comparison){0};
    if (!triangle_is_filled(matrix, part, &own, error))
        return false;
    if (!own) {
        bool ok = triangle_is_filled(matrix, part_opposite(part), &other, error);
        comparison->symmetry = other ? OTHER_ALONE : OTHER_EMPTY;
        return ok;
    }
    Sampler sampler = {
        .matrix = matrix, .disk = matrix_begin(matrix), .part = part, .worst = comparison};
    bool ok = compare_sample(&sampler);
    comparison->symmetry = !sampler.other_filled ? OTHER_EMPTY
                           : sampler.gap > 1e-5  ? OTHER_DIFFERS
                                                 : OTHER_AGREES;
    return matrix_end(matrix, sampler.disk, error) && ok;
}
