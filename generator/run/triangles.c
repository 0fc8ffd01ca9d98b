#include "run/triangles.h"

#include "base/memory.h"
#include "run/structure.h"
#include "run/symmetry.h"

#include <stdlib.h>

static const char *name_of(MatrixPart part)
{
    return part == PART_LOWER ? "lower" : "upper";
}

char *triangles_advise(const Kernel *kernel, int operand)
{
    return operand_is_cholesky_factor(&kernel->operand[operand])
               ? string_format("\n%s takes the factor that `run cholesky` writes", kernel->name)
               : string_copy("");
}

/* With --uplo, the user has said which triangle is meant, and the other may hold anything. */
static bool review_triangular(Run *run, const RouteStep *step, Symmetry symmetry, Error *error)
{
    const Kernel *kernel = run->plan->problem.kernel;
    const Input *input = &run->job->input[step->input];
    const char *path = input->matrix.path, *meaning = kernel->operand[step->input].meaning;
    MatrixPart own = step->part, other = part_opposite(own);
    bool filled = symmetry == OTHER_DIFFERS;
    if (symmetry == OTHER_AGREES || input->market.symmetric) {
        char *advice = triangles_advise(kernel, step->input);
        access_warn(&run->job->access, "warning: %s is symmetric, and not triangular%s", path,
                    advice);
        free(advice);
        return true;
    }
    if (run->job->request.uplo_given)
        return true;
    if (!filled && !triangle_is_filled(step->from, other, &filled, error))
        return false;
    if (filled)
        access_warn(&run->job->access,
                    "warning: %s is not triangular: its %s triangle is taken as %s, and its "
                    "%s is not zero\nsay which is %s: --uplo %s or --uplo %s",
                    path, name_of(own), meaning, name_of(other), meaning, name_of(own),
                    name_of(other));
    return true;
}

bool triangles_review(Run *run, const RouteStep *step, Error *error)
{
    const char *path = run->job->input[step->input].matrix.path,
               *other = name_of(part_opposite(step->part));
    Comparison it;
    if (!triangles_compare(step->from, step->part, &it, error))
        return false;
    if (it.symmetry == OTHER_ALONE && !run->job->request.uplo_given)
        return fail(error, STATUS_USAGE,
                    "%s fills only its upper triangle, and the lower is the one that is read\n"
                    "give --uplo upper; or --uplo lower, if the matrix is diagonal",
                    path);
    if (it.symmetry == OTHER_ALONE)
        access_warn(&run->job->access,
                    "warning: %s fills only its %s triangle, which --uplo %s would read", path,
                    other, other);
    else if (run->plan->problem.kernel->operand[step->input].structure == STRUCTURE_TRIANGULAR)
        return review_triangular(run, step, it.symmetry, error);
    else if (it.symmetry == OTHER_DIFFERS)
        access_warn(&run->job->access,
                    "warning: %s is not symmetric: row %" PRId64 ", column %" PRId64
                    " is %g, and its mirror image is %g\nonly the %s triangle is read",
                    path, it.cell.row + 1, it.cell.column + 1, it.own, it.other,
                    name_of(step->part));
    return true;
}
