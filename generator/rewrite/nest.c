#include "rewrite/nest.h"

#include "emit/names.h"
#include "plan/create.h"
#include "rewrite/call.h"
#include "rewrite/guard/code.h"
#include "rewrite/guard/types.h"
#include "rewrite/model/read.h"
#include "rewrite/surroundings.h"

static Plan *plan_match(const Match *match, const Options *given, Error *error)
{
    Options options = options_for_target(given, given->problem.target);
    Problem *problem = &options.problem;
    problem->kernel = match->kernel;
    problem->type = match->type;
    problem->n = match->n;
    problem->m = match->m;
    problem->upper = match->upper;
    problem->transpose = kernel_transposes(match->kernel) && match->arrays.transposed;
    problem->beta = !match->kernel->scales || match->arrays.reads_result;
    problem->rewritten = true;
    if (!options_settle_problem(&options, error))
        return NULL;
    problem->profile = given->problem.profile;
    return plan_create(problem, error);
}

/* Adds the conditions under which the compiler's flags leave the nest as it was modelled. */
static bool guard_against_flags(const File *file, const Nest *nest, const Tree *tree,
                                Replacement *replacement, Refusal *refusal)
{
    Text *guard = &replacement->conditions;
    if (!guard_code(file, nest, tree, replacement->site, guard, refusal))
        return false;
    guard_integer_ranges(tree, guard);
    return guard_types(file, nest, replacement->site, guard, refusal);
}

bool nest_replace(const File *file, const Nest *nest, const Options *options,
                  Replacement *replacement, Refusal *refusal, Error *error)
{
    Tree tree;
    Scop scop = {0};
    Sizes sizes = {.tree = &tree, .given = &options->parameters};
    Match match;
    *replacement = (Replacement){0};
    bool ok = tree_read(nest, &tree, refusal) && scop_build(&tree, &sizes, &scop, refusal) &&
              match_find(&scop, nest_line(nest), &match, refusal) &&
              (scop_final_counters(&scop, &replacement->counters) ||
               refuse(refusal, nest_line(nest), "the last values of its counters are unknown")) &&
              surroundings_check(file, nest, &tree, options->problem.target, &replacement->site,
                                 refusal) &&
              guard_against_flags(file, nest, &tree, replacement, refusal) &&
              (replacement->plan = plan_match(&match, options, error));
    if (ok)
        call_describe(&scop.sizes, &match, replacement);
    settings_free(&sizes.used);
    scop_free(&scop);
    tree_free(&tree);
    return ok;
}

void replacement_free(Replacement *replacement)
{
    plan_free(replacement->plan);
    text_free(&replacement->recognised);
    text_free(&replacement->conditions);
    text_free(&replacement->arguments);
    settings_free(&replacement->sizes);
    settings_free(&replacement->counters);
}
