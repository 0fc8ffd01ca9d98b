#include "rewrite/nest.h"

#include "base/memory.h"
#include "rewrite/call.h"
#include "rewrite/gain.h"
#include "rewrite/guard/code.h"
#include "rewrite/guard/condition.h"
#include "rewrite/guard/helpers.h"
#include "rewrite/guard/sizes.h"
#include "rewrite/guard/types.h"
#include "rewrite/kernels.h"
#include "rewrite/last_values.h"
#include "rewrite/model/effort.h"
#include "rewrite/read/read.h"
#include "rewrite/surroundings.h"

#include <isl/val.h>
#include <stdlib.h>

typedef struct {
    const File *file;
    const Nest *nest;
    const Options *options;
    Tree tree;
    Sizes sizes;
    Scop scop;
    Pool pool;
    Match match;
    Call call;
    LastValues last;
    Replacement *replacement;
    Refusal *refusal;
} Analysis;

/* Or -1 if it has several among the sizes that are assumed. */
static int64_t only_value(const Sizes *sizes, isl_pw_aff *function)
{
    int64_t value = 0;
    isl_pw_aff *assumed =
        isl_pw_aff_intersect_params(isl_pw_aff_copy(function), isl_set_copy(sizes->assumed));
    const bool is_constant = affine_is_constant(assumed, &value);
    isl_pw_aff_free(assumed);
    return is_constant ? value : -1;
}

static void require_between(Sizes *sizes, isl_pw_aff *function, int64_t least, int64_t most)
{
    isl_set *values = isl_set_from_pw_aff(isl_pw_aff_copy(function));
    values =
        isl_set_lower_bound_val(values, isl_dim_set, 0, isl_val_int_from_si(sizes->ctx, least));
    if (most < INT64_MAX)
        values =
            isl_set_upper_bound_val(values, isl_dim_set, 0, isl_val_int_from_si(sizes->ctx, most));
    sizes_require(sizes, values);
}

/* Leaves to the loops the sizes at which they are the faster, and those beyond the kernel. Gives
 * the least N²M that the guard has still to check. */
static int64_t require_gain(Analysis *it)
{
    Replacement *replacement = it->replacement;
    const Problem *problem = &replacement->problem;
    const LeastSizes least =
        gain_least_sizes(&it->match, kernels_budget(it->options, problem->type));
    const bool is_fixed = problem->n >= 0 && problem->m >= 0;
    require_between(&it->sizes, it->match.n, least.n,
                    is_fixed ? LARGEST_N : kernels_max_n(it->options));
    require_between(&it->sizes, it->match.m, least.m, INT64_MAX);
    replacement->is_too_small =
        isl_set_is_empty(it->sizes.assumed) == isl_bool_true ||
        (is_fixed && (Wide)problem->n * problem->n * problem->m < least.volume);
    const int64_t least_m = kernel_has_m(problem->kernel) ? least.m : least.n;
    return is_fixed || least.n * least.n * least_m >= least.volume ? 0 : least.volume;
}

static void guard_volume(const Analysis *it, int64_t volume, Text *guard)
{
    char *n = real_code(&it->sizes, it->match.n), *m = real_code(&it->sizes, it->match.m);
    if (volume > 0)
        condition_add(guard, "%s * %s * %s >= %" PRId64, n, n, m, volume);
    free(m);
    free(n);
}

static void guard_starts(const Tree *tree, Text *guard)
{
    for (size_t i = 0; i < tree->variable_count; i++) {
        const Variable *it = tree->variable[i];
        char *start = it->start && it->start->variable != it ? node_text(it->start) : NULL;
        if (start)
            condition_add(guard, "%s%s == (%s)", it->root, it->name, start);
        free(start);
    }
}

/* The conditions under which the compiler's flags leave the nest as it was modelled. */
static bool guard_against_flags(const Analysis *it, Text *guard)
{
    const SourceRange site = it->replacement->site;
    if (!helpers_check(it->file, it->nest, &it->tree, site, it->refusal) ||
        !guard_code(it->file, it->nest, &it->tree, site, guard, it->refusal))
        return false;
    guard_integer_ranges(&it->tree, guard);
    guard_types(it->file, it->nest, &it->tree, site, guard);
    return true;
}

static bool refuse_order_of_reads(Analysis *it)
{
    it->sizes.wants_values = true;
    return refuse(
        it->refusal, nest_line(it->nest),
        "whether it reads a size from memory depends on a later one; copy them to variables");
}

/* What a small nest needs comes first, so that it pays for nothing else. */
static bool write_guard(Analysis *it, int64_t volume)
{
    Replacement *replacement = it->replacement;
    Text *guard = &replacement->conditions, later = {0};
    guard_sizes(&it->sizes, true, &replacement->sizes);
    const bool has_order = guard_sizes(&it->sizes, false, &later);
    guard_volume(it, volume, later.length ? &later : &replacement->sizes);
    text_add(guard, "%s", text_string(&replacement->sizes));
    const bool ok = guard_against_flags(it, guard) && (has_order || refuse_order_of_reads(it));
    guard_starts(&it->tree, guard);
    text_add(guard, "%s", text_string(&later));
    text_add(&replacement->sizes, "%s", text_string(&later));
    text_free(&later);
    guard_products(&it->sizes, &it->scop.sums, guard);
    call_guard(&it->call, guard);
    call_arguments(&it->call, &replacement->arguments);
    return ok && (last_values_write(&it->last, &it->sizes, &replacement->last_values) ||
                  refuse(it->refusal, nest_line(it->nest), "it exchanges two of its variables"));
}

static bool reads_only_what_loops_read(Analysis *it)
{
    const Replacement *replacement = it->replacement;
    const Text *const parts[] = {&replacement->conditions, &replacement->arguments,
                                 &replacement->last_values};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (reads_unread_size(&it->sizes, text_string(parts[i])))
            return refuse_order_of_reads(it);
    return true;
}

static bool write_replacement(Analysis *it)
{
    Replacement *replacement = it->replacement;
    it->last = last_values_find(&it->tree, &it->scop, &it->pool);
    assume_sizes_are_read(&it->sizes);
    if (!call_prepare(&it->scop, &it->pool, &it->match, &it->call) ||
        isl_set_is_empty(it->sizes.assumed) != isl_bool_false)
        return refuse(it->refusal, nest_line(it->nest), "the lines of one of its matrices overlap");
    replacement->problem =
        kernels_problem(&it->match, it->options, only_value(&it->sizes, it->match.n),
                        only_value(&it->sizes, it->match.m));
    call_describe(&it->match, &replacement->recognised);
    for (const NestSize *size = it->sizes.at; size < it->sizes.at + it->sizes.count; size++)
        if (size->is_fixed)
            settings_add(&replacement->fixed, size_plain_name(size), size->value);
    const int64_t volume = require_gain(it);
    return replacement->is_too_small || (write_guard(it, volume) && reads_only_what_loops_read(it));
}

/* Sets `wants_values` if it might succeed with each size fixed at its likely value. */
static bool analyse(Analysis *it, bool fixes_guesses, bool *wants_values)
{
    const unsigned line = nest_line(it->nest);
    it->sizes = sizes_create(&it->tree, &it->options->parameters, fixes_guesses);
    it->pool.sizes = &it->sizes;
    const bool has_model = scop_build(&it->tree, &it->sizes, &it->scop, it->refusal);
    bool ok = has_model && match_find(&it->scop, &it->pool, line, &it->match, it->refusal) &&
              surroundings_check(it->file, it->nest, &it->tree, it->options->problem.target,
                                 &it->replacement->site, it->refusal) &&
              write_replacement(it);
    /* isl answers null once it has failed, and no proof may rest on that. */
    const enum isl_error failure = isl_ctx_last_error(it->sizes.ctx);
    if (effort_is_spent(it->sizes.ctx) || (failure != isl_error_none && has_model)) {
        *it->refusal = (Refusal){0};
        ok = refuse(it->refusal, line, "it is too intricate to analyse");
        it->sizes.wants_values = true;
    }
    *wants_values = it->sizes.wants_values;
    free(it->last.at);
    call_free(&it->call);
    pool_release(&it->pool);
    scop_free(&it->scop);
    sizes_free(&it->sizes);
    return ok;
}

bool nest_replace(const File *file, const Nest *nest, const Options *options,
                  Replacement *replacement, Refusal *refusal)
{
    Analysis first = {file, nest, options, .replacement = replacement, .refusal = refusal};
    bool wants_values = false;
    *replacement = (Replacement){0};
    bool ok = tree_read(file, nest, &first.tree, refusal) && analyse(&first, false, &wants_values);
    Analysis second = {
        file, nest, options, first.tree, .replacement = replacement, .refusal = &(Refusal){0}};
    if (!ok && wants_values) {
        replacement_free(replacement);
        *replacement = (Replacement){0};
        ok = analyse(&second, true, &wants_values);
        *refusal = *second.refusal;
    }
    tree_free(&second.tree);
    return ok;
}

void replacement_free(Replacement *replacement)
{
    text_free(&replacement->recognised);
    text_free(&replacement->sizes);
    text_free(&replacement->conditions);
    text_free(&replacement->arguments);
    text_free(&replacement->last_values);
    settings_free(&replacement->fixed);
}
