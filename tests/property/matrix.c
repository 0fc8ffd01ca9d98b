#include "matrix.h"

#include <string.h>

/* In either type, a word of these bytes is a NaN. */
enum { NAN_BYTE = 0xFF };

static size_t line_count(const Matrix *matrix)
{
    return matrix->column_major ? matrix->columns : matrix->rows;
}

static size_t line_length(const Matrix *matrix)
{
    return matrix->column_major ? matrix->rows : matrix->columns;
}

static size_t word_count(const Matrix *matrix)
{
    return line_count(matrix) ? (line_count(matrix) - 1) * matrix->ld + line_length(matrix) : 0;
}

Matrix matrix_create(Matrix shape, size_t padding)
{
    shape.ld = line_length(&shape) + padding;
    size_t bytes = word_count(&shape) * shape.word_bytes;
    shape.words = malloc(bytes ? bytes : 1);
    REQUIRE(shape.words);
    memset(shape.words, NAN_BYTE, bytes);
    return shape;
}

Matrix matrix_copy(const Matrix *matrix)
{
    Matrix copy = matrix_create(*matrix, matrix->ld - line_length(matrix));
    memcpy(copy.words, matrix->words, word_count(matrix) * matrix->word_bytes);
    return copy;
}

void matrix_free(Matrix *matrix)
{
    REQUIRE(matrix->pending_count == 0);
    free(matrix->pending);
    free(matrix->words);
}

bool matrix_holds(const Matrix *matrix, size_t row, size_t column)
{
    return row < matrix->rows && column < matrix->columns &&
           (matrix->part == PART_ALL ||
            (matrix->part == PART_LOWER ? column <= row : row <= column));
}

static bool holds_word(const Matrix *matrix, size_t line, size_t position)
{
    return matrix->column_major ? matrix_holds(matrix, position, line)
                                : matrix_holds(matrix, line, position);
}

static void *word_at(const Matrix *matrix, size_t index)
{
    return matrix->words + index * matrix->word_bytes;
}

static size_t index_of(const Matrix *matrix, size_t row, size_t column)
{
    return matrix->column_major ? column * matrix->ld + row : row * matrix->ld + column;
}

static double value_at(const Matrix *matrix, size_t index)
{
    const void *word = word_at(matrix, index);
    return matrix->word_bytes == sizeof(double) ? *(const double *)word : *(const float *)word;
}

double matrix_get(const Matrix *matrix, size_t row, size_t column)
{
    return value_at(matrix, index_of(matrix, row, column));
}

void matrix_set(const Matrix *matrix, size_t row, size_t column, double value)
{
    void *word = word_at(matrix, index_of(matrix, row, column));
    if (matrix->word_bytes == sizeof(double))
        *(double *)word = value;
    else
        *(float *)word = (float)value;
}

bool matrix_equals(const Matrix *matrix, const Matrix *expected)
{
    for (size_t i = 0; i < word_count(matrix); i++) {
        bool held = holds_word(matrix, i / matrix->ld, i % matrix->ld);
        if (held ? value_at(matrix, i) == value_at(expected, i)
                 : memcmp(word_at(matrix, i), word_at(expected, i), matrix->word_bytes) == 0)
            continue;
        fprintf(stderr, "word %zu of line %zu is %g, not %g\n", i % matrix->ld, i / matrix->ld,
                value_at(matrix, i), value_at(expected, i));
        return false;
    }
    return true;
}

static char *line_in_workspace(const tg_tile *tile, size_t y)
{
    return (char *)tile->data + y * tile->stride * tile->word_bytes;
}

/* False for the transfer that is to fail. */
static bool admit(const Matrix *matrix, const tg_tile *tile, bool writing)
{
    Audit *audit = matrix->audit;
    size_t last_line = tile->line + tile->lines - 1, last_word = tile->position + tile->length - 1;
    REQUIRE(tile->lines > 0 && tile->length > 0 && tile->word_bytes == matrix->word_bytes);
    REQUIRE(holds_word(matrix, tile->line, last_word) && holds_word(matrix, last_line, last_word));
    REQUIRE(holds_word(matrix, last_line, tile->position) && (matrix->writable || !writing));
    REQUIRE(!audit->failing_transfer || audit->transfers < audit->failing_transfer);
    char *end = line_in_workspace(tile, tile->lines - 1) + tile->length * tile->word_bytes;
    REQUIRE((char *)tile->data >= audit->workspace);
    REQUIRE(end <= audit->workspace + audit->workspace_bytes);
    if ((size_t)(end - audit->workspace) > audit->highest_byte)
        audit->highest_byte = (size_t)(end - audit->workspace);
    *(writing ? &audit->stores : &audit->loads) += tile->lines * tile->length;
    return ++audit->transfers != audit->failing_transfer;
}

static void complete(const Matrix *matrix, const tg_tile *tile, bool writing)
{
    for (size_t y = 0; y < tile->lines; y++) {
        void *slow = word_at(matrix, (tile->line + y) * matrix->ld + tile->position);
        void *fast = line_in_workspace(tile, y);
        memcpy(writing ? slow : fast, writing ? fast : slow, tile->length * tile->word_bytes);
    }
}

static int move_now(Matrix *matrix, const tg_tile *tile, bool writing)
{
    if (!admit(matrix, tile, writing))
        return -1;
    complete(matrix, tile, writing);
    return 0;
}

static int move_later(Matrix *matrix, const tg_tile *tile, bool writing)
{
    if (!admit(matrix, tile, writing))
        return -1;
    for (size_t y = 0; !writing && y < tile->lines; y++)
        memset(line_in_workspace(tile, y), NAN_BYTE, tile->length * tile->word_bytes);
    size_t count = matrix->pending_count++;
    if ((count & (count - 1)) == 0) {
        Pending *grown = realloc(matrix->pending, (2 * count + 1) * sizeof *grown);
        REQUIRE(grown);
        matrix->pending = grown;
    }
    matrix->pending[count] = (Pending){*tile, writing};
    return 0;
}

static int read_now(void *matrix, const tg_tile *tile)
{
    return move_now(matrix, tile, false);
}

static int write_now(void *matrix, const tg_tile *tile)
{
    return move_now(matrix, tile, true);
}

static int read_later(void *matrix, const tg_tile *tile)
{
    return move_later(matrix, tile, false);
}

static int write_later(void *matrix, const tg_tile *tile)
{
    return move_later(matrix, tile, true);
}

/* Last first, since a kernel may assume no order among the transfers in flight. */
static int complete_all(void *user)
{
    Matrix *matrix = user;
    while (matrix->pending_count > 0) {
        const Pending *pending = &matrix->pending[--matrix->pending_count];
        complete(matrix, &pending->tile, pending->writing);
    }
    return 0;
}

tg_store matrix_store(Matrix *matrix, Audit *audit, bool lagging)
{
    matrix->audit = audit;
    if (lagging)
        return (tg_store){
            .read = read_later, .write = write_later, .wait = complete_all, .user = matrix};
    return (tg_store){.read = read_now, .write = write_now, .user = matrix};
}
