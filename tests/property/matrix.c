#include "matrix.h"

#include <math.h>
#include <string.h>

static size_t word_count(const TestMatrix *matrix)
{
    return matrix->lines ? (matrix->lines - 1) * matrix->ld + matrix->length : 0;
}

static void *word_at(const TestMatrix *matrix, size_t index)
{
    return matrix->words + index * matrix->word_bytes;
}

static bool is_double(const TestMatrix *matrix)
{
    return matrix->word_bytes == sizeof(double);
}

TestMatrix matrix_create(TestMatrix shape)
{
    const size_t count = word_count(&shape);
    shape.words = malloc(count ? count * shape.word_bytes : 1);
    REQUIRE(shape.words);
    for (size_t i = 0; i < count; i++) {
        if (is_double(&shape))
            *(double *)word_at(&shape, i) = __builtin_nans("");
        else
            *(float *)word_at(&shape, i) = __builtin_nansf("");
    }
    return shape;
}

TestMatrix matrix_copy(const TestMatrix *matrix)
{
    TestMatrix copy = matrix_create(*matrix);
    memcpy(copy.words, matrix->words, word_count(matrix) * matrix->word_bytes);
    return copy;
}

void matrix_free(TestMatrix *matrix)
{
    REQUIRE(matrix->pending_count == 0);
    free(matrix->pending);
    free(matrix->words);
}

static bool holds_word(const TestMatrix *matrix, size_t line, size_t position)
{
    return line < matrix->lines && position < matrix->length &&
           (matrix->part == PART_ALL ||
            (matrix->part == PART_TO_DIAGONAL ? position <= line : position >= line));
}

static double value_at(const TestMatrix *matrix, size_t index)
{
    const void *word = word_at(matrix, index);
    return is_double(matrix) ? *(const double *)word : *(const float *)word;
}

static void set_value(const TestMatrix *matrix, size_t index, double value)
{
    if (is_double(matrix))
        *(double *)word_at(matrix, index) = value;
    else
        *(float *)word_at(matrix, index) = (float)value;
}

void matrix_read(const TestMatrix *matrix, FILE *file)
{
    double *line = calloc(matrix->length + 1, sizeof *line);
    REQUIRE(line);
    for (size_t y = 0; y < matrix->lines; y++) {
        REQUIRE(fread(line, sizeof *line, matrix->length, file) == matrix->length);
        for (size_t x = 0; x < matrix->length; x++)
            if (holds_word(matrix, y, x))
                set_value(matrix, y * matrix->ld + x, line[x]);
    }
    free(line);
}

bool matrix_is_identical(const TestMatrix *matrix, const TestMatrix *other)
{
    return memcmp(matrix->words, other->words, word_count(matrix) * matrix->word_bytes) == 0;
}

bool matrix_is_near(const TestMatrix *matrix, const TestMatrix *expected, double tolerance)
{
    for (size_t i = 0; i < word_count(matrix); i++) {
        bool held = holds_word(matrix, i / matrix->ld, i % matrix->ld);
        if (held ? tolerance < 0 || fabs(value_at(matrix, i) - value_at(expected, i)) <= tolerance
                 : memcmp(word_at(matrix, i), word_at(expected, i), matrix->word_bytes) == 0)
            continue;
        fprintf(stderr, "word %zu of line %zu is %.17g, not %.17g\n", i % matrix->ld,
                i / matrix->ld, value_at(matrix, i), value_at(expected, i));
        return false;
    }
    return true;
}

static char *line_in_workspace(const tg_tile *tile, size_t y)
{
    return (char *)tile->data + y * tile->stride * tile->word_bytes;
}

/* False for the transfer that is to fail. */
static bool admit(const TestMatrix *matrix, const tg_tile *tile, bool writing)
{
    StoreAudit *audit = matrix->audit;
    size_t last_line = tile->line + tile->lines - 1, last_word = tile->position + tile->length - 1;
    REQUIRE(tile->lines > 0 && tile->length > 0 && tile->word_bytes == matrix->word_bytes);
    REQUIRE(holds_word(matrix, tile->line, last_word) && holds_word(matrix, last_line, last_word));
    REQUIRE(holds_word(matrix, last_line, tile->position) && (matrix->writable || !writing));
    REQUIRE(!audit->failing_transfer || audit->transfers < audit->failing_transfer);
    char *end = line_in_workspace(tile, tile->lines - 1) + tile->length * tile->word_bytes;
    REQUIRE((char *)tile->data >= audit->workspace);
    REQUIRE(end <= audit->workspace + audit->workspace_bytes);
    *(writing ? &audit->stores : &audit->loads) += tile->lines * tile->length;
    return ++audit->transfers != audit->failing_transfer;
}

static void complete(const TestMatrix *matrix, const tg_tile *tile, bool writing)
{
    for (size_t y = 0; y < tile->lines; y++) {
        void *slow = word_at(matrix, (tile->line + y) * matrix->ld + tile->position);
        void *fast = line_in_workspace(tile, y);
        memcpy(writing ? slow : fast, writing ? fast : slow, tile->length * tile->word_bytes);
    }
}

static int move_now(TestMatrix *matrix, const tg_tile *tile, bool writing)
{
    if (!admit(matrix, tile, writing))
        return -1;
    complete(matrix, tile, writing);
    return 0;
}

static int move_later(TestMatrix *matrix, const tg_tile *tile, bool writing)
{
    if (!admit(matrix, tile, writing))
        return -1;
    for (size_t y = 0; !writing && y < tile->lines; y++)
        memset(line_in_workspace(tile, y), NAN_BYTE, tile->length * tile->word_bytes);
    size_t count = matrix->pending_count++;
    if ((count & (count - 1)) == 0) {
        PendingTile *grown = realloc(matrix->pending, (2 * count + 1) * sizeof *grown);
        REQUIRE(grown);
        matrix->pending = grown;
    }
    matrix->pending[count] = (PendingTile){*tile, writing};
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
    TestMatrix *matrix = user;
    while (matrix->pending_count > 0) {
        const PendingTile *pending = &matrix->pending[--matrix->pending_count];
        complete(matrix, &pending->tile, pending->writing);
    }
    return 0;
}

tg_store matrix_store(TestMatrix *matrix, StoreAudit *audit, bool lagging)
{
    matrix->audit = audit;
    if (lagging)
        return (tg_store){
            .read = read_later, .write = write_later, .wait = complete_all, .user = matrix};
    return (tg_store){.read = read_now, .write = write_now, .user = matrix};
}
