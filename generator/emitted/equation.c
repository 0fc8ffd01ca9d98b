#include "emitted/equation.h"

#include "base/memory.h"
#include "base/random.h"
#include "emitted/child.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The vectors hold integers, so their products with small integers are exact. */
enum { TEST_VECTORS = 2, LARGEST_IN_VECTOR = 1024 };

/* A matrix by rows. */
typedef struct {
    int64_t rows, columns;
    double *element;
} DenseMatrix;

static DenseMatrix dense_zero(int64_t rows, int64_t columns)
{
    return (DenseMatrix){rows, columns, allocate((size_t)(rows * columns) + 1, sizeof(double))};
}

static double *dense_row(const DenseMatrix *matrix, int64_t row)
{
    return matrix->element + row * matrix->columns;
}

static void add_multiple(double *restrict sum, double scalar, const double *restrict term,
                         int64_t count)
{
    for (int64_t i = 0; i < count; i++)
        sum[i] += scalar * term[i];
}

/* The factor's words, seen as the matrix that enters the product. */
static OperandArray factor_named(const EquationValues *values, const char *name)
{
    OperandArray factor =
        *name == '=' ? *values->result
                     : values->operand[kernel_operand_named(values->problem->kernel, name)];
    if (strchr(name, '\'')) {
        const int64_t rows = factor.rows;
        factor.rows = factor.columns;
        factor.columns = rows;
        factor.by_columns = !factor.by_columns;
        factor.is_upper = !factor.is_upper;
    }
    return factor;
}

static DenseMatrix dense_of(const OperandArray *array)
{
    const DenseMatrix dense = dense_zero(array->rows, array->columns);
    for (int64_t i = 0; i < dense.rows; i++)
        for (int64_t j = 0; j < dense.columns; j++)
            dense_row(&dense, i)[j] = array_get(array, i, j);
    return dense;
}

static DenseMatrix multiply(const OperandArray *left, const DenseMatrix *right)
{
    const DenseMatrix product = dense_zero(left->rows, right->columns);
    for (int64_t i = 0; i < left->rows; i++) {
        const IndexRun terms = left->structure == STRUCTURE_SYMMETRIC
                                   ? (IndexRun){0, left->columns}
                                   : array_stored_columns(left, i);
        for (int64_t p = terms.first; p < terms.end; p++)
            add_multiple(dense_row(&product, i), array_get(left, i, p), dense_row(right, p),
                         right->columns);
    }
    return product;
}

static int factor_count(const EquationTerm *term)
{
    int count = 0;
    while (count < MOST_EQUATION_FACTORS && term->factor[count])
        count++;
    return count;
}

static int term_count(const Kernel *kernel)
{
    int count = 0;
    while (count < MOST_EQUATION_TERMS && kernel->equation[count].scalar != SCALAR_NONE)
        count++;
    return count;
}

static double scalar_of(const Problem *problem, const EquationTerm *term)
{
    const double value[] = {[SCALAR_ONE] = 1,
                            [SCALAR_MINUS_ONE] = -1,
                            [SCALAR_ALPHA] = problem->alpha,
                            [SCALAR_BETA] = problem->beta};
    return value[term->scalar];
}

/* Adds the term's scalar, times its first `factors` factors, times `right`. */
static void add_term(const DenseMatrix *sum, const EquationValues *values, const EquationTerm *term,
                     int factors, const DenseMatrix *right)
{
    if (factors == 0) {
        add_multiple(sum->element, scalar_of(values->problem, term), right->element,
                     sum->rows * sum->columns);
        return;
    }
    const OperandArray factor = factor_named(values, term->factor[factors - 1]);
    const DenseMatrix product = multiply(&factor, right);
    add_term(sum, values, term, factors - 1, &product);
    free(product.element);
}

const EquationTerm *equation_lone_term(const Kernel *kernel, const char *name)
{
    for (int t = 0; t < term_count(kernel); t++) {
        const EquationTerm *term = &kernel->equation[t];
        if (factor_count(term) == 1 && strcmp(term->factor[0], name) == 0)
            return term;
    }
    return NULL;
}

static void add_whole_term(const DenseMatrix *sum, const EquationValues *values,
                           const EquationTerm *term)
{
    const int last = factor_count(term) - 1;
    const OperandArray factor = factor_named(values, term->factor[last]);
    const DenseMatrix right = dense_of(&factor);
    add_term(sum, values, term, last, &right);
    free(right.element);
}

void equation_define_last_operand(const EquationValues *values)
{
    const Kernel *kernel = values->problem->kernel;
    const OperandArray *operand = &values->operand[kernel_result(kernel)];
    const EquationTerm *lone = equation_lone_term(kernel, operand->name);
    const DenseMatrix rest = dense_zero(operand->rows, operand->columns);
    for (int t = 0; t < term_count(kernel); t++)
        if (&kernel->equation[t] != lone)
            add_whole_term(&rest, values, &kernel->equation[t]);
    for (int64_t i = 0; i < rest.rows; i++) {
        const IndexRun stored = array_stored_columns(operand, i);
        for (int64_t j = stored.first; j < stored.end; j++)
            array_set(operand, i, j, -dense_row(&rest, i)[j] / scalar_of(values->problem, lone));
    }
    free(rest.element);
}

static DenseMatrix random_vectors(int64_t rows)
{
    const DenseMatrix vectors = dense_zero(rows, TEST_VECTORS);
    uint64_t state = 2;
    for (int64_t i = 0; i < rows * TEST_VECTORS; i++)
        vectors.element[i] = random_nonzero(&state, LARGEST_IN_VECTOR);
    return vectors;
}

void equation_check(const EquationValues *values, double tolerance)
{
    const Kernel *kernel = values->problem->kernel;
    const DenseMatrix vectors = random_vectors(values->result->columns),
                      sum = dense_zero(values->result->rows, TEST_VECTORS);
    for (int t = 0; t < term_count(kernel); t++) {
        const EquationTerm *term = &kernel->equation[t];
        if (scalar_of(values->problem, term) != 0)
            add_term(&sum, values, term, factor_count(term), &vectors);
    }
    for (int64_t i = 0; i < sum.rows * TEST_VECTORS; i++)
        if (!(fabs(sum.element[i]) <= tolerance * LARGEST_IN_VECTOR))
            child_reject("row %" PRId64 " of its result does not satisfy %s: it is off by %.3g",
                         i / TEST_VECTORS, problem_formula(values->problem),
                         sum.element[i] / LARGEST_IN_VECTOR);
    free(vectors.element);
    free(sum.element);
}
