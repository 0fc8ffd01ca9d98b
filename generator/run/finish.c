#include "run/finish.h"

#include "base/integer.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Larger squares no longer make the reads faster, and fall out of the cache. */
enum { LARGEST_SIDE = 1024, STRIPE = 16 };

/* Writes the transpose of `from` to `to`. With `half` of 1 or -1 they are one square, and only its
 * words before or after the diagonal are copied. `word` is a constant, so that this inlines. */
static inline void transpose_words(const tg_tile *to, const tg_tile *from, int half, size_t word)
{
    for (size_t left = 0; left < from->length; left += STRIPE)
        for (size_t y = 0; y < from->lines; y++)
            for (size_t x = left; x < left + STRIPE && x < from->length; x++)
                if (half == 0 || (half > 0 ? x < y : x > y))
                    memcpy((char *)to->data + (x * to->stride + y) * word,
                           (char *)from->data + (y * from->stride + x) * word, word);
}

static void transpose(const tg_tile *to, const tg_tile *from, int half)
{
    if (from->word_bytes == sizeof(double))
        transpose_words(to, from, half, sizeof(double));
    else
        transpose_words(to, from, half, sizeof(float));
}

static tg_tile square_at(const Matrix *matrix, int64_t line, int64_t position, int64_t side,
                         void *data)
{
    return (tg_tile){.line = (uint64_t)line,
                     .position = (uint64_t)position,
                     .lines = (size_t)min(side, matrix->rows - line),
                     .length = (size_t)min(side, matrix->rows - position),
                     .data = data,
                     .stride = (size_t)side,
                     .word_bytes = (size_t)type_bytes(matrix->type)};
}

bool finish_mirror(Matrix *result, const Problem *problem, Error *error)
{
    /* An odd side keeps a column's words from sharing a cache set. */
    int64_t side =
        (min(min(square_root(problem->budget / 2), LARGEST_SIDE), result->rows + 1) - 1) | 1;
    side = max(side, 1);
    size_t bytes = (size_t)(side * side * type_bytes(result->type));
    char *buffer = allocate(2, bytes);
    bool by_columns = problem_result_by_columns(problem), ok = true;
    tg_store store = tg_file_store(&result->file);
    for (int64_t i = 0; ok && i < result->rows; i += side) {
        for (int64_t j = 0; ok && j <= i; j += side) {
            tg_tile from = square_at(result, by_columns ? j : i, by_columns ? i : j, side, buffer);
            tg_tile to = i == j ? from
                                : square_at(result, (int64_t)from.position, (int64_t)from.line,
                                            side, buffer + bytes);
            ok = store.read(store.user, &from) == 0;
            transpose(&to, &from, i != j ? 0 : by_columns ? -1 : 1);
            ok = ok && store.write(store.user, &to) == 0;
        }
    }
    free(buffer);
    return ok || matrix_blame(result, "write", error);
}

bool finish_logdet(Matrix *factor, double *logdet, Error *error)
{
    tg_store store = tg_file_store(&factor->file);
    long double sum = 0;
    for (int64_t i = 0; i < factor->rows; i++) {
        union {
            double f64;
            float f32;
        } pivot;
        tg_tile tile = square_at(factor, i, i, 1, &pivot);
        if (store.read(store.user, &tile) != 0)
            return matrix_blame(factor, "read", error);
        sum += log(factor->type == TYPE_F64 ? pivot.f64 : pivot.f32);
    }
    *logdet = 2 * (double)sum;
    return true;
}
