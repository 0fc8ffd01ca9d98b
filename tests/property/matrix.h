/* A test matrix, and a callback store on it that audits every transfer. */
#ifndef PROPERTY_MATRIX_H
#define PROPERTY_MATRIX_H

#include "tg_store.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0                                                                         \
                 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), _Exit(1)))

/* What a kernel may touch. */
typedef enum { PART_ALL, PART_LOWER, PART_UPPER } Part;

/* What all the stores of one call have seen. */
typedef struct {
    char *workspace;
    size_t workspace_bytes, highest_byte;
    uint64_t loads, stores, transfers;
    uint64_t failing_transfer; /* counted from 1; or 0 */
} Audit;

typedef struct {
    tg_tile tile;
    bool writing;
} Pending;

typedef struct {
    size_t rows, columns, ld, word_bytes;
    bool column_major, writable;
    Part part;
    char *words;
    Audit *audit;
    Pending *pending;
    size_t pending_count;
} Matrix;

/* Allocates the matrix that `shape` describes, full of NaN, with `padding` words after each line
 * but the last. */
Matrix matrix_create(Matrix shape, size_t padding);
Matrix matrix_copy(const Matrix *matrix);
void matrix_free(Matrix *matrix);

bool matrix_holds(const Matrix *matrix, size_t row, size_t column);
double matrix_get(const Matrix *matrix, size_t row, size_t column);
void matrix_set(const Matrix *matrix, size_t row, size_t column, double value);

/* Equal numbers within the part, where NaN is a failure, and equal bits everywhere else. */
bool matrix_equals(const Matrix *matrix, const Matrix *expected);

/* With `lagging`, nothing moves until `wait`, and a read's destination is NaN until then. */
tg_store matrix_store(Matrix *matrix, Audit *audit, bool lagging);

#endif
