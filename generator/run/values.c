#include "run/values.h"

#include "run/inspect.h"
#include "run/pivots.h"
#include "run/structure.h"
#include "run/triangles.h"

#include <stdlib.h>

/* What is centred or scaled is rounded only after that. */
Requirement values_required(const Run *run, int operand)
{
    const Problem *problem = &run->plan->problem;
    const RunRequest *request = &run->job->request;
    const bool is_data =
        request->input[operand] && problem->kernel->operand[operand].structure == STRUCTURE_GENERAL;
    return (Requirement){operand_part(problem, operand),
                         is_data && request->center ? TYPE_F64 : problem->type,
                         !is_data                                     ? GAPS_REFUSED
                         : request->missing || request->relationships ? GAPS_FILLED
                                                                      : GAPS_FILLED_IF_ASKED};
}

bool values_check_inputs(Run *run, Error *error)
{
    for (int i = 0; i < MOST_OPERANDS; i++) {
        const Matrix *matrix = run->route.unchecked[i];
        if (!matrix)
            continue;
        progress_begin(&run->job->access.progress, "looking for the cause",
                       (double)matrix_bytes(matrix), "B");
        if (!pass_check(matrix, values_required(run, i), error))
            return false;
    }
    return true;
}

/* The likeliest cause of a bad result is a bad input, so that is looked for first. */
static bool explain_overflow(Run *run, Error *error)
{
    const Problem *problem = &run->plan->problem;
    return values_check_inputs(run, error) &&
           fail(error, STATUS_USAGE, "the result for %s overflows %s\nscale the input%s%s",
                run->job->request.input[0], type_name(problem->type),
                kernel_divisor(problem->kernel) < 0 ? " down" : "",
                problem->type == TYPE_F32 ? ", or give --type f64" : "");
}

static bool read_triangular(Run *run, const Matrix *triangular, DiagonalSummary *diagonal,
                            Error *error)
{
    if (!pass_diagonal(triangular, 0, diagonal, error))
        return false;
    run->outcome.logdet = 2 * diagonal->log_sum;
    return diagonal->finite || explain_overflow(run, error);
}

bool values_refuse_zero(Run *run, int row, Error *error)
{
    const Kernel *kernel = run->plan->problem.kernel;
    const int divisor = kernel_divisor(kernel);
    char *advice = triangles_advise(kernel, divisor);
    run->outcome.info = row;
    error_set(error, STATUS_NO, "%s is singular: its diagonal is 0 at row %d%s",
              run->job->request.input[divisor], row, advice);
    free(advice);
    return false;
}

bool values_read_divisor(Run *run, const Matrix *divisor, Error *error)
{
    DiagonalSummary diagonal;
    return read_triangular(run, divisor, &diagonal, error) &&
           (!diagonal.first_zero || values_refuse_zero(run, (int)diagonal.first_zero, error));
}

static bool shift_diagonal(Run *run, const Matrix *result, Error *error)
{
    DiagonalSummary diagonal;
    return pass_diagonal(result, run->job->request.shift, &diagonal, error) &&
           (diagonal.finite || explain_overflow(run, error));
}

/* Whether the result is a multiple of some X·Xᵀ. No element of that is larger than its diagonal,
 * and a NaN in a row of X reaches that row's diagonal element. */
static bool is_gram_matrix(const Problem *problem)
{
    const Kernel *kernel = problem->kernel;
    int others = 0, products = 0;
    for (const EquationTerm *term = kernel->equation;
         term < kernel->equation + MOST_EQUATION_TERMS && term->scalar != SCALAR_NONE; term++) {
        const char *const *factor = term->factor;
        if (factor[1] && !factor[2] && *factor[0] == *factor[1] && factor[0][1] != factor[1][1])
            products++;
        else if (factor[0] && !factor[1] && *factor[0] == '=')
            continue;
        else if (term->scalar != SCALAR_BETA || problem->beta != 0)
            others++;
    }
    return products == 1 && others == 0;
}

static bool check_every_element(Run *run, const Matrix *result, Error *error)
{
    const Problem *problem = &run->plan->problem;
    return pass_check(result, (Requirement){result_part(problem), problem->type, GAPS_REFUSED},
                      error) ||
           (error->status == STATUS_USAGE && explain_overflow(run, error));
}

/* The diagonal tells of all elements in a Gram matrix, and so in the factor of one. */
bool values_inspect_result(Run *run, const RouteStep *step, Error *error)
{
    const Problem *problem = &run->plan->problem;
    const Kernel *kernel = problem->kernel;
    const Matrix *result = step->from;
    if (kernel->has_pivots)
        return read_triangular(run, result, &(DiagonalSummary){0}, error) &&
               pivots_review(run, step->operand[kernel_result(kernel)], result, error);
    if (kernel->result != STRUCTURE_SYMMETRIC)
        return check_every_element(run, result, error);
    return shift_diagonal(run, result, error) &&
           (is_gram_matrix(problem) || check_every_element(run, result, error));
}
