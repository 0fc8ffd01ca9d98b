#include "emitted/array.h"

#include "emitted/child.h"

#include <string.h>

static const uint64_t poison_f64 = UINT64_C(0x7FF4A5A5A5A5A5A5);
static const uint32_t poison_f32 = UINT32_C(0x7FA5A5A5);

static bool is_f64(const OperandArray *array)
{
    return array->word_bytes == sizeof(double);
}

static void fill_with_poison(const OperandArray *array)
{
    for (size_t byte = 0; byte < array->memory.bytes; byte += array->word_bytes) {
        if (is_f64(array))
            memcpy(array->memory.data + byte, &poison_f64, sizeof poison_f64);
        else
            memcpy(array->memory.data + byte, &poison_f32, sizeof poison_f32);
    }
}

bool array_is_poison(const OperandArray *array, const char *word)
{
    return is_f64(array) ? memcmp(word, &poison_f64, sizeof poison_f64) == 0
                         : memcmp(word, &poison_f32, sizeof poison_f32) == 0;
}

static void orient(OperandArray *array, const Problem *problem, int operand, bool as_result)
{
    const bool transposed = problem_transposes(problem, operand, as_result);
    array->by_columns = problem_is_column_major(problem, operand) != transposed;
    array->is_upper = problem->upper != transposed;
}

int64_t array_lines(const OperandArray *array)
{
    if (array->structure == STRUCTURE_DIAGONAL)
        return 1;
    return array->by_columns ? array->columns : array->rows;
}

static int64_t line_length(const OperandArray *array)
{
    return array->by_columns ? array->rows : array->columns;
}

/* Each operand has its own padding, so that one's leading dimension cannot pass for another's. */
OperandArray array_create(const Problem *problem, int operand)
{
    const Operand *it = &problem->kernel->operand[operand];
    OperandArray array = {
        .name = it->name,
        .rows = problem_size(problem, it->structure == STRUCTURE_DIAGONAL ? it->columns : it->rows),
        .columns = problem_size(problem, it->columns),
        .structure = it->structure,
        .word_bytes = (size_t)type_bytes(problem->type)};
    orient(&array, problem, operand, false);
    const int64_t lines = array_lines(&array), length = line_length(&array);
    array.ld = length + 1 + 2 * operand;
    const int64_t words = lines ? (lines - 1) * array.ld + length : 0;
    array.memory = fenced_create((size_t)words * array.word_bytes);
    fill_with_poison(&array);
    return array;
}

OperandArray array_copy(const OperandArray *array)
{
    OperandArray copy = *array;
    copy.memory = fenced_create(array->memory.bytes);
    memcpy(copy.memory.data, array->memory.data, array->memory.bytes);
    return copy;
}

void array_free(OperandArray *array)
{
    fenced_free(&array->memory);
}

OperandArray array_as_result(const Problem *problem, const OperandArray *array)
{
    OperandArray result = *array;
    result.structure = problem->kernel->result;
    orient(&result, problem, kernel_result(problem->kernel), true);
    return result;
}

bool array_is_triangle(const OperandArray *array)
{
    return array->structure == STRUCTURE_SYMMETRIC || array->structure == STRUCTURE_TRIANGULAR;
}

static IndexRun run_of_triangle(int64_t n, int64_t index, bool from_diagonal)
{
    return from_diagonal ? (IndexRun){index, n} : (IndexRun){0, index + 1};
}

IndexRun array_stored_words(const OperandArray *array, int64_t line)
{
    return array_is_triangle(array)
               ? run_of_triangle(array->rows, line, array->is_upper != array->by_columns)
               : (IndexRun){0, line_length(array)};
}

IndexRun array_stored_columns(const OperandArray *array, int64_t row)
{
    if (array->structure == STRUCTURE_DIAGONAL)
        return (IndexRun){row, row + 1};
    return array_is_triangle(array) ? run_of_triangle(array->rows, row, array->is_upper)
                                    : (IndexRun){0, array->columns};
}

char *array_word(const OperandArray *array, int64_t line, int64_t position)
{
    return array->memory.data + (size_t)(line * array->ld + position) * array->word_bytes;
}

static void *element(const OperandArray *array, int64_t row, int64_t column)
{
    if (array->structure == STRUCTURE_DIAGONAL)
        return array_word(array, 0, column);
    return array->by_columns ? array_word(array, column, row) : array_word(array, row, column);
}

double array_get(const OperandArray *array, int64_t row, int64_t column)
{
    const IndexRun stored = array_stored_columns(array, row);
    if (column < stored.first || column >= stored.end)
        return array->structure == STRUCTURE_SYMMETRIC ? array_get(array, column, row) : 0;
    const void *word = element(array, row, column);
    return is_f64(array) ? *(const double *)word : *(const float *)word;
}

void array_set(const OperandArray *array, int64_t row, int64_t column, double value)
{
    void *word = element(array, row, column);
    if (is_f64(array))
        *(double *)word = value;
    else
        *(float *)word = (float)value;
}

static void check_poison(const OperandArray *array, int64_t line, IndexRun words)
{
    for (int64_t position = words.first; position < words.end; position++)
        if (!array_is_poison(array, array_word(array, line, position)))
            child_reject("it changed word %" PRId64 " of line %" PRId64 ", which is outside %s",
                         position, line, array->name);
}

void array_check_surroundings(const OperandArray *array)
{
    const int64_t lines = array_lines(array);
    for (int64_t line = 0; line < lines; line++) {
        const IndexRun own = array_stored_words(array, line);
        check_poison(array, line, (IndexRun){0, own.first});
        check_poison(array, line,
                     (IndexRun){own.end, line + 1 < lines ? array->ld : line_length(array)});
    }
    if (!fenced_is_intact(&array->memory))
        child_reject("it wrote before the start of %s", array->name);
}
