#include "verify/work.h"

#include <stdlib.h>
#include <string.h>

const char *symbolic_edge(const SymbolicScope *scope, Edge edge)
{
    const char *text = scope->edge[edge.range][edge.is_end];
    return text ? text : "0";
}

SymbolicScope symbolic_bind(SymbolicScope scope, RangeName range, const char *first,
                            const char *last)
{
    scope.edge[range][0] = first;
    scope.edge[range][1] = last;
    return scope;
}

SymbolicScope symbolic_tile(SymbolicScope scope, const Step *nest, const char *first,
                            const char *last)
{
    scope = symbolic_bind(scope, nest->range, first, last);
    return nest->tiling.strip ? symbolic_bind(scope, RANGE_TRAPEZOID, first, last) : scope;
}

SymbolicScope symbolic_call(const SymbolicScope *scope, const Step *call)
{
    SymbolicScope inner = *scope;
    for (int i = 0; i < call->routine->parameters; i++)
        inner = symbolic_bind(inner, call->routine->parameter[i],
                              symbolic_edge(scope, call->argument[i].first),
                              symbolic_edge(scope, call->argument[i].last));
    return inner;
}

char *symbolic_guard(const SymbolicScope *scope, const Step *step)
{
    Text text = {0};
    text_add(&text, "%s", scope->given);
    if (step->most > 0)
        text_add(&text, " and %" PRId64 " <= %s - %s", step->least,
                 symbolic_edge(scope, step->guard.last), symbolic_edge(scope, step->guard.first));
    if (step->most > 0 && step->most < LARGEST_N)
        text_add(&text, " <= %" PRId64, step->most);
    return text_take(&text);
}

static void add_within(Text *text, const SymbolicScope *scope, Extent extent, char index)
{
    text_add(text, " and %s <= %c < %s", symbolic_edge(scope, extent.first), index,
             symbolic_edge(scope, extent.last));
}

static void add_shape(Text *text, View view, char index)
{
    if (view.shape == VIEW_LOWER || view.shape == VIEW_UPPER)
        text_add(text, " and p %s %c", view.shape == VIEW_LOWER ? "<=" : ">=", index);
}

/* The block's columns at those rows, for the `terms`, which is a list of conditions that each start
 * with "and". Takes `terms`. */
static isl_union_set *positions(const Proof *proof, const Step *step, const SymbolicScope *scope,
                                Extent rows, Text *terms)
{
    add_within(terms, scope, rows, 'i');
    add_within(terms, scope, step->columns, 'j');
    if (block_is_lower(step->block))
        text_add(terms, " and j <= i");
    text_add(terms, " and %s", scope->given);
    isl_union_set *set = parsed_positions(proof->parsed, proof->ctx, scope->parameters,
                                          text_string(terms) + strlen(" and "));
    text_free(terms);
    return set;
}

static isl_union_set *streaming(const Proof *proof, const Step *step, const SymbolicScope *scope,
                                Extent rows, Extent terms)
{
    Text text = {0};
    add_within(&text, scope, terms, 'p');
    add_shape(&text, step->block->left, 'i');
    add_shape(&text, step->block->right, 'j');
    return positions(proof, step, scope, rows, &text);
}

isl_union_set *work_streamed(const Proof *proof, const Step *step, const SymbolicScope *scope)
{
    isl_union_set *work = streaming(proof, step, scope, step->rows, step->terms);
    return step->block->shape == BLOCK_MIRRORED
               ? isl_union_set_union(work, streaming(proof, step, scope, step->terms, step->rows))
               : work;
}

/* The block's own columns are its last terms. */
isl_union_set *work_finishing(const Proof *proof, const Step *step, const SymbolicScope *scope)
{
    if (step->block->finish == FINISH_SOLVE)
        return streaming(proof, step, scope, step->rows, step->columns);
    Text text = {0};
    add_within(&text, scope, step->columns, 'p');
    text_add(&text, " and p <= j");
    return positions(proof, step, scope, step->rows, &text);
}

static isl_union_set *scaling(const Proof *proof, const Step *step, const SymbolicScope *scope)
{
    Text text = {0};
    text_add(&text, " and p = -1");
    if (step->block->shape != BLOCK_MIRRORED)
        text_add(&text, " and %s = 0", symbolic_edge(scope, step->terms.first));
    return positions(proof, step, scope, step->rows, &text);
}

static isl_union_set *work_of_block(const Proof *proof, const Step *step,
                                    const SymbolicScope *scope)
{
    isl_union_set *work = work_streamed(proof, step, scope);
    if (step->block->start == START_SCALED && proof->plan->problem.kernel->scales)
        work = isl_union_set_union(work, scaling(proof, step, scope));
    if (step->block->finish != FINISH_NONE)
        work = isl_union_set_union(work, work_finishing(proof, step, scope));
    return work;
}

static isl_union_set *work_of_nest(const Proof *proof, const Step *nest, SymbolicScope scope)
{
    const char *low = symbolic_edge(&scope, nest->extent.first),
               *high = symbolic_edge(&scope, nest->extent.last);
    char *given = string_format("%s and %s < %s", scope.given, low, high);
    scope.given = given;
    isl_union_set *work =
        work_of_step(proof, nest->child[0], symbolic_tile(scope, nest, low, high));
    free(given);
    return work;
}

static isl_union_set *work_of_sequence(const Proof *proof, const Step *step, SymbolicScope scope)
{
    isl_union_set *work = isl_union_set_empty_ctx(proof->ctx);
    for (int i = 0; i < step->children; i++)
        work = isl_union_set_union(work, work_of_step(proof, step->child[i], scope));
    return work;
}

isl_union_set *work_of_step(const Proof *proof, const Step *step, SymbolicScope scope)
{
    char *given = symbolic_guard(&scope, step);
    scope.given = given;
    isl_union_set *work = step->block               ? work_of_block(proof, step, &scope)
                          : step->kind == STEP_NEST ? work_of_nest(proof, step, scope)
                          : step->kind == STEP_CALL ? work_of_step(proof, step->routine->body,
                                                                   symbolic_call(&scope, step))
                                                    : work_of_sequence(proof, step, scope);
    free(given);
    return isl_union_set_coalesce(work);
}

static void add_element(Text *text, const Kernel *kernel, View view, char index)
{
    const char *name = kernel->operand[view.operand].name;
    if (view.shape == VIEW_SYMMETRIC)
        text_add(text, "[i, j, p] -> %s[max(%c, p), min(%c, p)] : p >= 0;", name, index, index);
    else
        text_add(text, "[i, j, p] -> %s[%c, %c] : p >= 0;", name, view.transposed ? 'p' : index,
                 view.transposed ? index : 'p');
}

isl_union_map *work_writes(const Proof *proof, const Block *block)
{
    const Kernel *kernel = proof->plan->problem.kernel;
    return map_from_format(proof->ctx, "{ [i, j, p] -> %s[%s] }",
                           kernel->operand[kernel_result(kernel)].name,
                           block->result_transposed ? "j, i" : "i, j");
}

isl_union_map *work_reads(const Proof *proof, const Block *block)
{
    const Kernel *kernel = proof->plan->problem.kernel;
    Text text = {0};
    add_element(&text, kernel, block->left, 'i');
    add_element(&text, kernel, block->right, 'j');
    if (kernel->panel == PANEL_PAIRED) {
        add_element(&text, kernel, block->right, 'i');
        add_element(&text, kernel, block->left, 'j');
    }
    if (kernel->panel == PANEL_WEIGHTED)
        text_add(&text, "[i, j, p] -> %s[p] : p >= 0;",
                 kernel->operand[kernel_weights(kernel)].name);
    isl_union_map *sources = map_from_format(proof->ctx, "{ %s }", text_string(&text));
    text_free(&text);
    return isl_union_map_union(sources, work_writes(proof, block));
}
