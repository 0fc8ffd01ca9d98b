#include "rewrite/kernels.h"

#include "base/files.h"
#include "base/memory.h"
#include "plan/create.h"
#include "plan/direct.h"
#include "rewrite/files.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_LARGEST_ORDER = 1 << 15 };

int64_t kernels_budget(const Options *options, Type type)
{
    return max(max(options->problem.budget, options->memory_bytes / type_bytes(type)), 0);
}

static bool has_budget(const Options *options)
{
    return options->problem.budget >= 0 || options->memory_bytes >= 0;
}

int64_t kernels_max_n(const Options *options)
{
    return options->max_n < 0 ? DEFAULT_LARGEST_ORDER : options->max_n;
}

/* A triangular operand that is upper is the transpose of the match's. The start is copied to the
 * result, and the weights to a line. */
static void orient(const Match *match, Problem *problem)
{
    const Kernel *kernel = match->kernel;
    const bool is_symmetric = match_is_symmetric(match);
    problem->column_major = !is_symmetric && match->result.by_columns;
    problem->upper = is_symmetric ? match->result.by_columns
                                  : match->operand[0].by_columns != problem->column_major;
    problem->transpose =
        kernel_transposes(kernel) &&
        (is_symmetric ? match->operand[0].by_columns : match->transposes != problem->upper);
    for (int i = 0; i < kernel_result(kernel); i++)
        problem->in_other_order[i] = i != kernel_weights(kernel) &&
                                     problem_by_columns(problem, i) != match->operand[i].by_columns;
}

Problem kernels_problem(const Match *match, const Options *options, int64_t n, int64_t m)
{
    Problem problem = options_for_target(options, options->problem.target).problem;
    problem.kernel = match->kernel;
    problem.type = match->type;
    problem.n = n;
    problem.m = m;
    problem.beta = !has_budget(options) || match_start(match)->array != NULL;
    problem.rewritten = true;
    problem.profile = options->problem.profile;
    orient(match, &problem);
    return problem;
}

static bool are_of_one_kind(const Problem *a, const Problem *b)
{
    return a->kernel == b->kernel && a->type == b->type && a->upper == b->upper &&
           a->transpose == b->transpose && a->column_major == b->column_major &&
           memcmp(a->in_other_order, b->in_other_order, sizeof a->in_other_order) == 0;
}

static bool have_one_size(const Problem *a, const Problem *b)
{
    return a->n == b->n && a->m == b->m;
}

static Problem wanted_by(const Finding *finding, const Findings *findings, const Options *options)
{
    Problem problem = finding->replacement.problem;
    bool is_open = problem.n < 0 || problem.m < 0;
    for (const Finding *it = findings->at; it < findings->at + findings->count; it++) {
        const Problem *other = &it->replacement.problem;
        is_open = is_open || (finding_needs_kernel(it) && !has_budget(options) &&
                              problem.n <= kernels_max_n(options) &&
                              are_of_one_kind(&problem, other) && !have_one_size(&problem, other));
    }
    if (is_open) {
        problem.any_n = true;
        problem.any_m = kernel_has_m(problem.kernel);
        problem.n = problem.m = 1;
        problem.beta = 1;
    }
    return problem;
}

/* Without a budget, nothing limits the copies that a kernel for any size makes. */
static bool make_kernel(FileKernel *kernel, const Options *given, Error *error)
{
    Options options = *given;
    options.problem = kernel->wanted;
    options.max_n = kernels_max_n(given);
    if (!options_settle_problem(&options, error))
        return false;
    if (direct_serves_every_n(&options.problem))
        options.problem.budget = LARGEST_BUDGET;
    kernel->plan = plan_create(&options.problem, error);
    return kernel->plan &&
           rewritten_render(kernel->plan, given->kernel_folder != NULL, &kernel->code, error);
}

bool kernels_make(Findings *findings, const Options *options, FileKernels *made, Error *error)
{
    *made = (FileKernels){0};
    for (Finding *it = findings->at; it < findings->at + findings->count; it++) {
        if (!finding_needs_kernel(it))
            continue;
        const Problem wanted = wanted_by(it, findings, options);
        for (it->kernel = 0; it->kernel < made->count; it->kernel++) {
            const Problem *other = &made->at[it->kernel].wanted;
            if (are_of_one_kind(other, &wanted) && have_one_size(other, &wanted) &&
                other->beta == wanted.beta)
                break;
        }
        if (it->kernel < made->count)
            continue;
        APPEND(made->at, made->count, ((FileKernel){.wanted = wanted}));
        if (!make_kernel(&made->at[it->kernel], options, error))
            return false;
    }
    return true;
}

char *kernel_path(const FileKernel *kernel, const char *folder)
{
    return string_format("%s/%s%s.c", folder, kernel->code.prefix, kernel->wanted.kernel->name);
}

bool kernels_write(const FileKernels *made, const char *folder, Error *error)
{
    bool ok = folder_create(folder, 0777, error);
    for (const FileKernel *it = made->at; ok && it < made->at + made->count; it++) {
        char *path = kernel_path(it, folder);
        Text present = {0};
        /* Other files may need it too, and a build would compile it again. */
        const bool is_there = file_read(path, strlen(it->code.whole), &present, &(Error){0}) &&
                              strcmp(text_string(&present), it->code.whole) == 0;
        ok = is_there || write_whole(path, it->code.whole, strlen(it->code.whole), error);
        text_free(&present);
        free(path);
    }
    return ok;
}

void kernels_free(FileKernels *made)
{
    for (size_t i = 0; i < made->count; i++) {
        plan_free(made->at[i].plan);
        rewritten_free(&made->at[i].code);
    }
    free(made->at);
}
