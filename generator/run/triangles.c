#include "run/triangles.h"

#include "run/symmetry.h"

static const char *name_of(Part part)
{
    return part == PART_LOWER ? "lower" : "upper";
}

/* With --uplo, the user has said which triangle is the factor, and the other may hold anything. */
static bool review_triangular(Run *run, const Step *step, Symmetry symmetry, Error *error)
{
    const char *path = step->input->matrix.path;
    Part own = step->demand.part, other = part_opposite(own);
    bool filled = symmetry == OTHER_DIFFERS;
    if (symmetry == OTHER_AGREES || step->input->market.symmetric) {
        access_warn(&run->job->access,
                    "warning: %s is symmetric, and not triangular\n"
                    "solve takes the factor that `run cholesky` writes",
                    path);
        return true;
    }
    if (run->job->request.uplo_given)
        return true;
    if (!filled && !triangle_is_filled(step->from, other, &filled, error))
        return false;
    if (filled)
        access_warn(
            &run->job->access,
            "warning: %s is not triangular: its %s triangle is taken as the factor, and its "
            "%s is not zero\nsay which is the factor: --uplo %s or --uplo %s",
            path, name_of(own), name_of(other), name_of(own), name_of(other));
    return true;
}

bool triangles_review(Run *run, const Step *step, Error *error)
{
    const char *path = step->input->matrix.path, *other = name_of(part_opposite(step->demand.part));
    Comparison it;
    if (!triangles_compare(step->from, step->demand.part, &it, error))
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
    else if (!step->mirror)
        return review_triangular(run, step, it.symmetry, error);
    else if (it.symmetry == OTHER_DIFFERS)
        access_warn(&run->job->access,
                    "warning: %s is not symmetric: row %" PRId64 ", column %" PRId64
                    " is %g, and its mirror image is %g\nonly the %s triangle is read",
                    path, it.place.row + 1, it.place.column + 1, it.own, it.other,
                    name_of(step->demand.part));
    return true;
}
