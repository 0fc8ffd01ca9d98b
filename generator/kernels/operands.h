/* What a problem makes of its kernel's operands: their sizes, and how they are stored. */
#ifndef KERNELS_OPERANDS_H
#define KERNELS_OPERANDS_H

#include "base/integer.h"
#include "kernels/kernel.h"

/* Everything at its default, with no shape or budget yet. */
Problem problem_default(const Kernel *kernel);

int64_t problem_size(const Problem *problem, Size size);

/* Whether that size is left to run time. */
bool problem_leaves_open(const Problem *problem, Size size);

/* An operand's shape in storage, which --transpose may turn. */
Size problem_stored_rows(const Problem *problem, int operand);
Size problem_stored_columns(const Problem *problem, int operand);

/* Whether the matrix that the formula means is the transpose of the one that is stored. With
 * `as_result`, it speaks of the result that replaces the operand. */
bool problem_transposes(const Problem *problem, int operand, bool as_result);

/* Whether a line of the operand's store is one of its stored columns. */
bool problem_is_column_major(const Problem *problem, int operand);

/* Loops and plans speak of lower triangles, and of general matrices with N rows. This tells whether
 * the columns of those, and not their rows, are contiguous in storage. */
bool problem_by_columns(const Problem *problem, int operand);

/* The words that the operand holds. */
Wide problem_words(const Problem *problem, int operand);

/* Whether the kernel reads the operand: as in BLAS, not if its scalar is 0. */
bool problem_reads(const Problem *problem, int operand);

/* The terms of the longest sum: none when alpha is 0. */
int64_t problem_depth(const Problem *problem);

/* The most columns that a panel could use. */
int64_t problem_longest_row(const Problem *problem);

double problem_multiply_adds(const Problem *problem);

/* The kernel's formula, transposed if the problem is. */
const char *problem_formula(const Problem *problem);

/* Adds the command-line arguments that state this problem. */
void problem_describe(const Problem *problem, Text *text);

#endif
