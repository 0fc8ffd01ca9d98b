/* An operand as a caller stores it, with padding after each line. Every word that has not been
 * given a value holds poison: a signalling NaN, which spreads to any result that uses it, and
 * whose bits any arithmetic changes. */
#ifndef EMITTED_ARRAY_H
#define EMITTED_ARRAY_H

#include "emitted/fenced.h"
#include "kernels/operands.h"

typedef struct {
    const char *name;
    int64_t rows, columns; /* of the matrix that the formula means */
    Structure structure;
    bool by_columns; /* a line is one of those columns, and not a row */
    bool is_upper;   /* its upper triangle is the one that is stored */
    int64_t ld;
    size_t word_bytes;
    FencedMemory memory;
} OperandArray;

/* The indices from `first` up to `end`. */
typedef struct {
    int64_t first, end;
} IndexRun;

/* It is all poison. */
OperandArray array_create(const Problem *problem, int operand);
OperandArray array_copy(const OperandArray *array);
void array_free(OperandArray *array);

/* The same words, seen as the result that replaces the last operand. */
OperandArray array_as_result(const Problem *problem, const OperandArray *array);

bool array_is_triangle(const OperandArray *array);
int64_t array_lines(const OperandArray *array);

/* The words of a line that are the operand's. */
IndexRun array_stored_words(const OperandArray *array, int64_t line);

/* The columns of a row that are stored. */
IndexRun array_stored_columns(const OperandArray *array, int64_t row);

char *array_word(const OperandArray *array, int64_t line, int64_t position);
bool array_is_poison(const OperandArray *array, const char *word);

/* Any element of the matrix. A diagonal operand is a square matrix here. */
double array_get(const OperandArray *array, int64_t row, int64_t column);

/* The element must be one that is stored. */
void array_set(const OperandArray *array, int64_t row, int64_t column, double value);

/* Rejects the kernel unless all that is not the operand's is still poison. */
void array_check_surroundings(const OperandArray *array);

#endif
