#include "rewrite/nest.h"

#include "emit/names.h"
#include "rewrite/call.h"
#include "rewrite/model/read.h"
#include "rewrite/source/liveness.h"

#include <stdlib.h>

/* The kernel sums in another order, so it has no accumulators to leave behind. */
static bool check_accumulators(const Nest *nest, const Tree *tree, Refusal *refusal)
{
    for (size_t i = 0; i < tree->variable_count; i++) {
        const Variable *it = tree->variable[i];
        if (it->written && !it->is_counter && !it->local && !is_dead_after(nest, it->declaration))
            return refuse(refusal, nest_line(nest),
                          "what it leaves in %s may be read afterwards; declare %s in the loop",
                          it->name, it->name);
    }
    return true;
}

/* The call is written from the tree, in which macros are already expanded. */
static bool check_names(const File *file, const Tree *tree, unsigned offset, Refusal *refusal)
{
    for (size_t i = 0; i < tree->node_count; i++) {
        const Node *node = tree->node[i];
        const char *name = node->kind == NODE_MEMBER ? node->text
                           : node->variable          ? node->variable->name
                                                     : NULL;
        const Macro *macro = name ? macro_find(&file->macros, name, offset) : NULL;
        if (macro && !clang_Cursor_isMacroFunctionLike(macro->definition))
            return refuse(refusal, node->line, "%s is the name of a macro too", name);
    }
    return true;
}

static bool check_dialect(const File *file, const Nest *nest, const Target *target,
                          Refusal *refusal)
{
    const Macros *macros = &file->macros;
    if (!macro_find(macros, "__STDC_VERSION__", 0))
        return refuse(refusal, nest_line(nest), "the kernel needs C99 or later");
    if (target->architecture && !macro_find(macros, target->architecture, 0))
        return refuse(refusal, nest_line(nest), "these flags do not build for --target %s",
                      target->name);
    return !clang_Cursor_isFunctionInlined(nest->function) ||
           clang_getCursorLinkage(nest->function) == CXLinkage_Internal ||
           refuse(refusal, nest_line(nest), "its function is inline but not static");
}

static Plan *plan_match(const Match *match, const Options *given, Error *error)
{
    Options options = options_for_target(given, given->problem.target);
    Problem *problem = &options.problem;
    problem->kernel = match->kernel;
    problem->type = match->type;
    problem->n = match->n;
    problem->m = match->m;
    problem->upper = match->upper;
    problem->transpose = match->kernel == KERNEL_SYRK && match->inlay.transposed;
    problem->beta = match->kernel == KERNEL_CHOLESKY || match->inlay.reads_result;
    problem->inlaid = true;
    if (!options_settle_problem(&options, error))
        return NULL;
    problem->profile = given->problem.profile;
    return plan_create(problem, error);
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
              check_accumulators(nest, &tree, refusal) &&
              site_find(file, nest, &replacement->site, refusal) &&
              check_names(file, &tree, replacement->site.start, refusal) &&
              check_dialect(file, nest, options->problem.target, refusal) &&
              (replacement->plan = plan_match(&match, options, error));
    replacement->sizes = sizes.used;
    if (ok)
        call_describe(file, &match, replacement);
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
