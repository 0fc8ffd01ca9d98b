#include "run/relationships.h"

int64_t relationships_terms(const Job *job, const Problem *problem)
{
    return problem->m - (job->request.relationships ? job->input[0].variants.set_aside_count : 0);
}

static void tell_of_founders(const IdList *samples, FileAccess *access)
{
    const int64_t founders = samples->count - samples->set_aside_count;
    if (samples->set_aside_count > 0 && founders > 0)
        access_warn(access, "the allele frequencies are those of the %" PRId64 " founder%s in %s",
                    founders, plural(founders), samples->file.path);
    else if (samples->set_aside_count > 0)
        access_warn(access,
                    "warning: every sample in %s has a parent, so the allele frequencies are those "
                    "of all, and not of founders",
                    samples->file.path);
}

bool relationships_prepare(Job *job, Problem *problem, Error *error)
{
    const Input *input = &job->input[0];
    const int64_t terms = relationships_terms(job, problem), left_out = problem->m - terms;
    if (problem->transpose && input_samples(input)->count > 0)
        return fail(error, STATUS_USAGE,
                    "each row of %s is a sample, so --transpose does not apply",
                    input->matrix.path);
    if (problem->n == 0)
        return fail(error, STATUS_USAGE, "%s has no samples", input->matrix.path);
    if (terms == 0)
        return fail(error, STATUS_USAGE, "%s has no variants%s", input->matrix.path,
                    left_out ? " on autosomes" : "");
    if (left_out > 0)
        access_warn(&job->access, "%" PRId64 " variant%s on X, Y or the mitochondria %s left out",
                    left_out, plural(left_out), left_out == 1 ? "is" : "are");
    tell_of_founders(input_samples(input), &job->access);
    problem->alpha = 1 / (double)terms;
    return true;
}
