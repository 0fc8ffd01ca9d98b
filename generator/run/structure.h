/* What the structure of an operand or a result means for its file. */
#ifndef RUN_STRUCTURE_H
#define RUN_STRUCTURE_H

#include "formats/requirement.h"
#include "kernels/operands.h"

static inline bool structure_is_triangle(Structure structure)
{
    return structure == STRUCTURE_SYMMETRIC || structure == STRUCTURE_TRIANGULAR;
}

/* The part of the file that the kernel reads or writes. */
static inline MatrixPart structure_part(const Problem *problem, Structure structure)
{
    return !structure_is_triangle(structure) ? PART_ALL : problem->upper ? PART_UPPER : PART_LOWER;
}

static inline MatrixPart operand_part(const Problem *problem, int operand)
{
    return structure_part(problem, problem->kernel->operand[operand].structure);
}

static inline MatrixPart result_part(const Problem *problem)
{
    return structure_part(problem, problem->kernel->result);
}

static inline bool operand_is_cholesky_factor(const Operand *operand)
{
    return operand->structure == STRUCTURE_TRIANGULAR && !operand->transposable;
}

#endif
