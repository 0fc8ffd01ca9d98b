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

/* In either type, a word of these bytes is a NaN. */
enum { NAN_BYTE = 0xFF };

/* The words of each line that a kernel may touch. */
typedef enum { PART_ALL, PART_TO_DIAGONAL, PART_FROM_DIAGONAL } LinePart;

/* What all the stores of one call have seen. */
typedef struct {
    char *workspace;
    size_t workspace_bytes;
    uint64_t loads, stores, transfers;
    uint64_t failing_transfer; /* counted from 1; or 0 */
    tg_counters counted;       /* by the kernel itself */
} StoreAudit;

typedef struct {
    tg_tile tile;
    bool writing;
} PendingTile;

typedef struct {
    size_t lines, length, ld, word_bytes;
    bool writable;
    LinePart part;
    char *words;
    StoreAudit *audit;
    PendingTile *pending;
    size_t pending_count;
} TestMatrix;

/* Allocates the matrix that `shape` describes, with no padding after its last line. It is full of
 * signalling NaNs, whose bits any arithmetic changes. */
TestMatrix matrix_create(TestMatrix shape);
TestMatrix matrix_copy(const TestMatrix *matrix);
void matrix_free(TestMatrix *matrix);

/* Reads whole lines of doubles, and keeps the words in the matrix's part. */
void matrix_read(const TestMatrix *matrix, FILE *file);

bool matrix_is_identical(const TestMatrix *matrix, const TestMatrix *other);

/* Equal bits outside the part. Within it, numbers that are at most `tolerance` apart, where NaN is
 * a failure; or anything, if that is negative. */
bool matrix_is_near(const TestMatrix *matrix, const TestMatrix *expected, double tolerance);

/* With `lagging`, nothing moves until `wait`, and a read's destination is NaN until then. */
tg_store matrix_store(TestMatrix *matrix, StoreAudit *audit, bool lagging);

#endif
