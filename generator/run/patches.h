/* A walk over a dense matrix of any element type, in small patches of doubles. */
#ifndef RUN_PATCHES_H
#define RUN_PATCHES_H

#include "run/matrix.h"

enum { PATCH_WORDS = 1 << 15 };

/* `lines` runs of `length` words, in storage. */
typedef struct {
    int64_t line, position, lines, length;
} Area;

typedef struct {
    const Matrix *matrix;
    Area area;
    double *value; /* line by line; the visitor may change it */
} Patch;

/* Returns false to end the walk. It sets the error itself, if there is one. */
typedef bool PatchVisitor(const Patch *patch, void *context, Error *error);

Area area_of(const Matrix *matrix);

/* Visits at least those words of `area` that are in `part`, in the order of storage. */
bool patches_visit(const Matrix *matrix, Area area, MatrixPart part, PatchVisitor *visit,
                   void *context, Error *error);

typedef struct {
    int64_t row, column;
} Cell;

/* Returns the row and column of the patch's value number i. */
Cell patch_cell(const Patch *patch, int64_t i);

/* Refuses the first value that does not meet the requirement. */
bool patch_check(const Patch *patch, Requirement requirement, Error *error);

#endif
