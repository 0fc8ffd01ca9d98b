#include "run/residual.h"

#include "base/integer.h"
#include "base/memory.h"
#include "run/patches.h"

#include <stdlib.h>

/* Vectors are made in bands of this length, since a row of A may be longer than the memory. */
enum { BAND = 1 << 16, VECTORS = 2 };

/* One element of each vector, and the sum of the sizes of the products that made it. */
typedef struct {
    double value[VECTORS], size;
} BandElement;

/* The elements [first, first + count) of the vectors. */
typedef struct {
    int64_t first, count;
    BandElement *sum;
} Band;

/* The same at every run, with either sign, and from 1/2 to 1 in size so that every column counts.
 */
static double random_element(int64_t index, int vector)
{
    uint64_t bits = ((uint64_t)index * VECTORS + (uint64_t)vector + 1) * 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return (bits >> 63 ? -1 : 1) * (0.5 + (double)(bits << 1 >> 11) * 0x1p-54);
}

/* They are divided by their length, so that a sum overflows no sooner than its terms. */
static void add_random(const FileEquation *equation, double scalar, Band out)
{
    double unit = scalar / (double)equation->columns;
    for (int64_t i = 0; i < out.count; i++) {
        for (int v = 0; v < VECTORS; v++)
            out.sum[i].value[v] += unit * random_element(out.first + i, v);
        out.sum[i].size += fabs(unit);
    }
}

typedef struct {
    MatrixPart part;
    bool without_diagonal;
    bool out_by_lines; /* whether a line of the file is a row of the factor */
    Band in, out;
} BandProduct;

static inline void add_multiple(BandElement *to, double element, const BandElement *from)
{
    for (int v = 0; v < VECTORS; v++)
        to->value[v] += element * from->value[v];
    to->size += fabs(element) * from->size;
}

static bool multiply_patch(const Patch *patch, void *context, Error *error)
{
    (void)error;
    const BandProduct *product = context;
    const Area *at = &patch->area;
    bool after = matrix_part_is_after(patch->matrix, product->part);
    for (int64_t line = at->line; line < at->line + at->lines; line++) {
        const double *value = patch->value + (line - at->line) * at->length;
        int64_t first = at->position, end = first + at->length;
        if (product->part != PART_ALL && after)
            first = max(first, line + product->without_diagonal);
        else if (product->part != PART_ALL)
            end = min(end, line + !product->without_diagonal);
        for (int64_t x = first; x < end; x++) {
            int64_t row = product->out_by_lines ? line : x,
                    column = product->out_by_lines ? x : line;
            add_multiple(&product->out.sum[row - product->out.first], value[x - at->position],
                         &product->in.sum[column - product->in.first]);
        }
    }
    return true;
}

static bool multiply_part(const Matrix *matrix, BandProduct product, Error *error)
{
    Band lines = product.out_by_lines ? product.out : product.in,
         positions = product.out_by_lines ? product.in : product.out;
    return patches_visit(matrix, (Area){lines.first, positions.first, lines.count, positions.count},
                         product.part, multiply_patch, &product, error);
}

/* Adds to `out` the factor's block between the two bands, times `in`. */
static bool multiply(const FileFactor *factor, Band in, Band out, Error *error)
{
    bool by_lines = factor->transposed == factor->matrix->column_major;
    return multiply_part(factor->matrix, (BandProduct){factor->part, false, by_lines, in, out},
                         error) &&
           (!factor->mirrored ||
            multiply_part(factor->matrix, (BandProduct){factor->part, true, !by_lines, in, out},
                          error));
}

static bool scale_patch(const Patch *patch, void *context, Error *error)
{
    (void)error;
    const BandProduct *product = context;
    const int64_t first = patch->area.position - product->out.first;
    for (int64_t i = 0; i < patch->area.length; i++)
        add_multiple(&product->out.sum[first + i], patch->value[i], &product->in.sum[first + i]);
    return true;
}

/* Adds to `out` a diagonal factor times `in`, which is a band of the same elements. */
static bool scale(const FileFactor *factor, Band in, Band out, Error *error)
{
    const Matrix line = matrix_flat(factor->matrix);
    return patches_visit(&line, (Area){0, out.first, 1, out.count}, PART_ALL, scale_patch,
                         &(BandProduct){.in = in, .out = out}, error);
}

static int64_t columns_of(const FileFactor *factor)
{
    return factor->transposed ? factor->matrix->rows : factor->matrix->columns;
}

static Band band_at(int64_t first, int64_t length)
{
    int64_t count = min(BAND, length - first);
    return (Band){first, count, allocate((size_t)count, sizeof(BandElement))};
}

/* Adds to `out` the term's factors from number `depth` on, times the random vectors. */
static bool apply(const FileEquation *equation, const FileTerm *term, int depth, Band out,
                  Error *error)
{
    if (depth == MOST_FACTORS || !term->factor[depth].matrix) {
        add_random(equation, term->scalar, out);
        return true;
    }
    const FileFactor *factor = &term->factor[depth];
    bool ok = true;
    if (factor->is_diagonal) {
        Band in = band_at(out.first, out.first + out.count);
        ok = apply(equation, term, depth + 1, in, error) && scale(factor, in, out, error);
        free(in.sum);
        return ok;
    }
    for (int64_t first = 0; ok && first < columns_of(factor); first += BAND) {
        Band in = band_at(first, columns_of(factor));
        ok = apply(equation, term, depth + 1, in, error) && multiply(factor, in, out, error);
        free(in.sum);
    }
    return ok;
}

/* The length of the sums that made the result: the inner sizes of the longest product. */
static int64_t sum_length(const FileEquation *equation)
{
    int64_t longest = 0;
    for (const FileTerm *term = equation->term; term < equation->term + MOST_TERMS; term++) {
        int64_t length = 0;
        for (int i = 0; i + 1 < MOST_FACTORS && term->factor[i + 1].matrix; i++)
            length += term->factor[i].is_diagonal ? 1 : columns_of(&term->factor[i]);
        longest = max(longest, term->scalar != 0 ? length : 0);
    }
    return longest;
}

/* An element's error is at most its sum's length times ε times its terms' sizes. The random signs
 * cancel all but about the root of a row's errors. Below the least normal number, errors are not
 * relative. */
static void find_worst(const FileEquation *equation, Band band, Residual *worst)
{
    bool single = equation->type == TYPE_F32;
    double growth = 1 + (double)sum_length(equation) / sqrt((double)equation->columns);
    double tiny = (double)equation->columns * (single ? FLT_MIN : DBL_MIN);
    for (int64_t i = 0; i < band.count * VECTORS; i++) {
        const BandElement *sum = &band.sum[i / VECTORS];
        double scaled = fabs(sum->value[i % VECTORS]) / (sum->size + tiny) /
                        (growth * (single ? FLT_EPSILON : DBL_EPSILON));
        scaled = isnan(scaled) ? INFINITY : scaled;
        if (scaled > worst->scaled)
            *worst = (Residual){scaled, band.first + i / VECTORS};
    }
}

bool residual_measure(const FileEquation *equation, Residual *residual, Error *error)
{
    bool ok = true;
    *residual = (Residual){0};
    for (int64_t first = 0; ok && first < equation->rows && equation->columns > 0; first += BAND) {
        Band band = band_at(first, equation->rows);
        for (const FileTerm *term = equation->term; ok && term < equation->term + MOST_TERMS;
             term++)
            ok = term->scalar == 0 || apply(equation, term, 0, band, error);
        find_worst(equation, band, residual);
        free(band.sum);
    }
    return ok;
}

double residual_bytes(const FileEquation *equation)
{
    double bytes = 0;
    for (const FileTerm *term = equation->term; term < equation->term + MOST_TERMS; term++) {
        double passes = term->scalar != 0;
        for (const FileFactor *it = term->factor; it < term->factor + MOST_FACTORS && it->matrix;
             it++) {
            bytes += passes * (double)matrix_bytes(it->matrix) /
                     (it->part == PART_ALL || it->mirrored ? 1 : 2);
            if (!it->is_diagonal)
                passes *=
                    (double)ceil_div(it->transposed ? it->matrix->columns : it->matrix->rows, BAND);
        }
    }
    return bytes;
}
