#include "run/check.h"

#include "run/residual.h"

static Factor transposed(Factor factor)
{
    factor.transposed = !factor.transposed;
    return factor;
}

/* The problem's --transpose speaks of storage, and A may be stored in another order than C. */
static void state_syrk(const Run *run, const Step *step, Equation *equation)
{
    const Problem *problem = &run->plan->problem;
    Part triangle = job_triangle(problem);
    bool swapped = step->from->column_major != problem->column_major;
    Factor a = {step->from, PART_ALL, .transposed = problem->transpose != swapped};
    equation->term[0] =
        (Term){-1, {{step->to, step->mirror ? PART_ALL : triangle, !step->mirror, false}}};
    equation->term[1] = (Term){problem->alpha, {a, transposed(a)}};
    equation->term[2] = (Term){problem->beta, {{step->beside, triangle, true, false}}};
    equation->term[3] = (Term){.scalar = run->job->request.shift};
}

/* The whole of the factor is read, so that its zeros are checked too. */
static void state_cholesky(const Run *run, const Step *step, Equation *equation)
{
    const Problem *problem = &run->plan->problem;
    Factor l = {step->to, PART_ALL, .transposed = problem->upper};
    equation->term[0] = (Term){-1, {l, transposed(l)}};
    equation->term[1] = (Term){1, {{step->from, job_triangle(problem), true, false}}};
    equation->term[2] = (Term){.scalar = run->job->request.shift};
}

static void state_solve(const Run *run, const Step *step, Equation *equation)
{
    const Problem *problem = &run->plan->problem;
    Factor l = {step->from, job_triangle(problem), .transposed = problem->upper};
    equation->term[0] = (Term){-1, {l, transposed(l), {.matrix = step->to}}};
    equation->term[1] = (Term){1, {{.matrix = step->beside}}};
}

bool check_result(Run *run, const Step *step, Error *error)
{
    static void (*const state[])(const Run *, const Step *,
                                 Equation *) = {[KERNEL_SYRK] = state_syrk,
                                                [KERNEL_CHOLESKY] = state_cholesky,
                                                [KERNEL_SOLVE] = state_solve};
    Equation equation = {step->to->rows, step->to->columns, .type = run->plan->problem.type};
    Residual residual;
    state[run->plan->problem.kernel](run, step, &equation);
    progress_begin(&run->job->access.progress, step->name, residual_bytes(&equation), "B");
    if (!residual_measure(&equation, &residual, error))
        return false;
    run->outcome.checked = true;
    run->outcome.residual = residual.scaled;
    return residual.scaled <= RESIDUAL_LIMIT ||
           fail(error, STATUS_SYSTEM,
                "the result failed its check, and is not written: the scaled residual is %.3g in "
                "row "
                "%" PRId64 ", and the limit is %d\n"
                "run it again; if it fails again, suspect the compiler, the disk or the memory",
                residual.scaled, residual.row + 1, RESIDUAL_LIMIT);
}
