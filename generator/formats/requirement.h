/* What a job needs of a matrix: which part it reads, and numbers that its type can hold there. */
#ifndef FORMATS_REQUIREMENT_H
#define FORMATS_REQUIREMENT_H

#include "problem/problem.h"

#include <float.h>
#include <math.h>

#define MOST_ELEMENTS ((int64_t)1 << 50)

typedef enum { PART_ALL, PART_LOWER, PART_UPPER } MatrixPart;

/* What becomes of a missing value, which is read as NaN. */
typedef enum { GAPS_REFUSED, GAPS_FILLED_IF_ASKED, GAPS_FILLED } Gaps;

typedef struct {
    MatrixPart part;
    Type type;
    Gaps gaps;
} Requirement;

static inline bool part_holds(MatrixPart part, int64_t row, int64_t column)
{
    return part == PART_ALL || (part == PART_LOWER ? column <= row : row <= column);
}

static inline MatrixPart part_opposite(MatrixPart triangle)
{
    return triangle == PART_LOWER ? PART_UPPER : PART_LOWER;
}

/* Whether the value rounds to a finite number of the type. */
static inline bool type_holds(Type type, double value)
{
    return fabs(value) <= (type == TYPE_F64 ? DBL_MAX : 0x1.fffffefffffffp127);
}

static inline bool requirement_is_met(Requirement requirement, int64_t row, int64_t column,
                                      double value)
{
    return type_holds(requirement.type, value) || !part_holds(requirement.part, row, column) ||
           (isnan(value) && requirement.gaps == GAPS_FILLED);
}

/* Explains why a value fails the requirement, and returns false. `line` is 0 in a binary file. */
bool requirement_refuse(Requirement requirement, const char *path, int64_t line, int64_t row,
                        int64_t column, double value, Error *error);

/* Refuses a shape beyond any real file. */
bool shape_check(const char *path, int64_t rows, int64_t columns, Error *error);

#endif
