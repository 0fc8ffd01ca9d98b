#include "run/check.h"

#include "run/residual.h"
#include "run/structure.h"

#include <string.h>

_Static_assert((int)MOST_FACTORS >= MOST_EQUATION_FACTORS && (int)MOST_TERMS > MOST_EQUATION_TERMS,
               "a FileEquation must hold the kernel's, and a term for --shift");

static FileFactor operand_factor(const Problem *problem, const RouteStep *step, int operand)
{
    const Structure structure = problem->kernel->operand[operand].structure;
    return (FileFactor){.matrix = step->operand[operand],
                        .part = operand_part(problem, operand),
                        .mirrored = structure == STRUCTURE_SYMMETRIC,
                        .transposed = problem_transposes(problem, operand, false),
                        .is_diagonal = structure == STRUCTURE_DIAGONAL};
}

/* All of the file is read where it can be, so that its mirror image or its zeros are checked. */
static FileFactor result_factor(const Problem *problem, const RouteStep *step)
{
    const bool is_half = problem->kernel->result == STRUCTURE_SYMMETRIC && !step->mirror;
    return (FileFactor){.matrix = step->from,
                        .part = is_half ? result_part(problem) : PART_ALL,
                        .mirrored = is_half,
                        .transposed =
                            problem_transposes(problem, kernel_result(problem->kernel), true)};
}

static FileFactor factor_named(const Problem *problem, const RouteStep *step, const char *name)
{
    FileFactor factor =
        *name == '=' ? result_factor(problem, step)
                     : operand_factor(problem, step, kernel_operand_named(problem->kernel, name));
    factor.transposed ^= strchr(name, '\'') != NULL;
    return factor;
}

/* The shift is added to a term of scalar 1, or to a result whose term has the scalar -1. Either
 * way, the sum gains the shift times the identity. */
static FileEquation state_equation(const Run *run, const RouteStep *step)
{
    const Problem *problem = &run->plan->problem;
    const double scalar[] = {[SCALAR_NONE] = 0,
                             [SCALAR_ONE] = 1,
                             [SCALAR_MINUS_ONE] = -1,
                             [SCALAR_ALPHA] = problem->alpha,
                             [SCALAR_BETA] = problem->beta};
    FileEquation equation = {step->from->rows, step->from->columns, .type = problem->type};
    for (int t = 0; t < MOST_EQUATION_TERMS; t++) {
        const EquationTerm *term = &problem->kernel->equation[t];
        equation.term[t].scalar = scalar[term->scalar];
        for (int f = 0; f < MOST_EQUATION_FACTORS && term->factor[f]; f++)
            equation.term[t].factor[f] = factor_named(problem, step, term->factor[f]);
    }
    equation.term[MOST_EQUATION_TERMS].scalar = run->job->request.shift;
    return equation;
}

bool check_result(Run *run, const RouteStep *step, Error *error)
{
    const FileEquation equation = state_equation(run, step);
    Residual residual;
    progress_begin(&run->job->access.progress, step->name, residual_bytes(&equation), "B");
    if (!residual_measure(&equation, &residual, error))
        return false;
    run->outcome.checked = true;
    run->outcome.residual = residual.scaled;
    run->outcome.residual_limit = RESIDUAL_LIMIT;
    return residual.scaled <= RESIDUAL_LIMIT ||
           fail(error, STATUS_SYSTEM,
                "the result failed its check, and is not written: the scaled residual is %.3g in "
                "row %" PRId64 ", and the limit is %d\n"
                "run it again; if it fails again, suspect the compiler, the disk or the memory",
                residual.scaled, residual.row + 1, RESIDUAL_LIMIT);
}
