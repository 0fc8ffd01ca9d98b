/* Which size each side of an operand's file stands for. */
#ifndef RUN_SIDES_H
#define RUN_SIDES_H

#include "kernels/operands.h"

/* Weights are read as one column, and the kernel later sees them as one line. */
static inline Size file_rows(const Problem *problem, int operand)
{
    bool is_diagonal = problem->kernel->operand[operand].structure == STRUCTURE_DIAGONAL;
    return (is_diagonal ? problem_stored_columns : problem_stored_rows)(problem, operand);
}

static inline Size file_columns(const Problem *problem, int operand)
{
    bool is_diagonal = problem->kernel->operand[operand].structure == STRUCTURE_DIAGONAL;
    return is_diagonal ? SIZE_ONE : problem_stored_columns(problem, operand);
}

#endif
