#include "run/pivots.h"

#include "run/call.h"
#include "run/inspect.h"

/* Each shift that is tried is this many times the last. */
enum { MOST_TRIALS = 3, TRIAL_FACTOR = 1000 };

/* A second or two of work, at most, for each trial. */
static const double most_trial_multiply_adds = 2e10, most_trial_words = 1e8;

/* A shift above this fraction of the failed row's diagonal would hide more than rounding error. */
static const double largest_shift = 1e-3;

static const char *factored_path(const Run *run)
{
    return run->job->request.input[kernel_result(run->plan->problem.kernel)];
}

static double epsilon_of(const Problem *problem)
{
    return problem->type == TYPE_F64 ? DBL_EPSILON : FLT_EPSILON;
}

/* A pivot's own rounding error is up to Nε of its diagonal element. Earlier small pivots magnify
 * it, so a pivot that has lost half of its digits is doubted at any N. */
bool pivots_review(Run *run, const Matrix *input, const Matrix *factor, Error *error)
{
    const Problem *problem = &run->plan->problem;
    LeastPivot *least = &run->outcome.least_pivot;
    if (!pass_least_pivot(input, run->job->request.shift, factor, least, error))
        return false;
    double epsilon = epsilon_of(problem);
    if (least->row > 0 && least->ratio < fmax((double)problem->n * epsilon, sqrt(epsilon)))
        access_warn(&run->job->access,
                    "warning: %s is nearly singular: pivot %" PRId64
                    " is %.2g of its diagonal element\n"
                    "a solve may have few right digits: remove what makes row %" PRId64
                    " depend on earlier rows, or add more to the diagonal%s",
                    factored_path(run), least->row, least->ratio, least->row,
                    problem->type == TYPE_F32 ? ", or give --type f64" : "");
    return true;
}

static bool try_shift(Run *run, const RouteStep *step, double shift, bool *works, Error *error)
{
    int status = 0;
    bool ok = call_kernel(run, step, shift, &(tg_call){0}, &status, error);
    *works = ok && status == 0;
    return ok;
}

/* Later pivots can fail too, so only a trial shows that a shift works. A factorization that is too
 * long to repeat gets an untried shift, and only one that is sure to mend the pivot that failed. */
static bool advise(Run *run, const RouteStep *step, double value, double diagonal, Text *advice,
                   Error *error)
{
    const Problem *problem = &run->plan->problem;
    double given = run->job->request.shift,
           noise = (double)problem->n * epsilon_of(problem) * diagonal;
    double shift = pow(10, ceil(log10(fmax(fmax(noise, given), DBL_MIN))) + 1);
    double largest = fmax(shift, largest_shift * diagonal);
    bool works = false, is_short = problem_multiply_adds(problem) <= most_trial_multiply_adds &&
                                   (double)plan_moved(run->plan) <= most_trial_words;
    for (int trial = 0; trial < MOST_TRIALS && shift <= largest && diagonal > 0; trial++) {
        if (!is_short && shift - given > -value) {
            text_add(advice,
                     "\nif it is singular only by rounding, this mends that pivot, and may "
                     "mend the rest: --shift %g",
                     shift);
            return true;
        }
        if (is_short && !try_shift(run, step, shift, &works, error))
            return false;
        if (works) {
            text_add(advice,
                     "\nif it is singular only by rounding, add to the diagonal: --shift %g",
                     shift);
            return true;
        }
        shift *= TRIAL_FACTOR;
    }
    text_add(advice, "\n%s",
             given < 0 ? "--shift is negative, and so lowers every pivot"
                       : "that is more than rounding can explain, so check how it was made");
    return true;
}

bool pivots_explain_failure(Run *run, const RouteStep *step, int pivot, double value, Error *error)
{
    const Matrix *input = step->operand[kernel_result(run->plan->problem.kernel)];
    double diagonal = 0;
    Text advice = {0};
    /* A kernel that works in place has overwritten its input, so no shift can be tried. */
    if (!input || (pass_diagonal_element(input, pivot - 1, &diagonal, error) &&
                   advise(run, step, value, diagonal, &advice, error))) {
        run->outcome.info = pivot;
        error_set(error, STATUS_NO,
                  "%s is not positive definite: pivot %d of %" PRId64 " is %.2g%s",
                  factored_path(run), pivot, step->to->rows, value, text_string(&advice));
    }
    text_free(&advice);
    return false;
}
