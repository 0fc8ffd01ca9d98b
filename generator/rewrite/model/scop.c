#include "rewrite/model/scop.h"

#include "base/memory.h"
#include "base/polyhedra.h"
#include "rewrite/model/access.h"
#include "rewrite/model/loop.h"

#include <isl/constraint.h>
#include <stdio.h>
#include <stdlib.h>

/* Far above what any SYRK or Cholesky needs. They bound the time spent on something else. */
enum { MOST_STATEMENTS = 32, MOST_OPERATIONS = 3000000 };

/* A time is [place, counter, place, counter, ..., place], and then zeros. Places rise through
 * the text, and a counter that falls is negated. */
typedef struct {
    Scop *scop;
    Affine affine;
    isl_set *instances;
    int place[DEEPEST_LOOP];
    bool falls[DEEPEST_LOOP];
    int *next_place;
} LoopScope;

static isl_map *time_at(const LoopScope *scope, int place)
{
    int depth = scope->affine.depth;
    isl_map *time = isl_map_add_dims(isl_map_from_domain(isl_set_copy(scope->instances)),
                                     isl_dim_out, (unsigned)scope->scop->time_length);
    for (int d = 0; d < depth; d++) {
        time = isl_map_fix_si(time, isl_dim_out, (unsigned)(2 * d), scope->place[d]);
        time = (scope->falls[d] ? isl_map_oppose : isl_map_equate)(time, isl_dim_in, d, isl_dim_out,
                                                                   2 * d + 1);
    }
    for (int t = 2 * depth; t < scope->scop->time_length; t++)
        time = isl_map_fix_si(time, isl_dim_out, (unsigned)t, t == 2 * depth ? place : 0);
    return time;
}

static void add_size_reads(const LoopScope *scope, const Node *expression, int place)
{
    size_reads_add(&scope->scop->sizes, &scope->affine, expression, time_at(scope, place));
}

/* A term of the sum `value` that is the same as `target`, and is added. */
static const Node *find_carried(const Node *value, const Node *target)
{
    if (value->kind == NODE_CAST && value->implicit && value->type.class == CLASS_REAL)
        return find_carried(value->child[0], target);
    if (!node_is(value, "+") && !node_is(value, "-"))
        return nodes_are_alike(value, target) ? value : NULL;
    const Node *left = find_carried(value->child[0], target);
    return left || node_is(value, "-") ? left : find_carried(value->child[1], target);
}

static bool add_reads(const LoopScope *scope, const Node *node, Statement *statement)
{
    if (!node || node_is_invariant(node))
        return true;
    if (node->type.class != CLASS_REAL)
        return refuse(scope->affine.refusal, node->line, "it computes with an integer that varies");
    if (node->type.bits < statement->write.array->type.bits)
        return refuse(scope->affine.refusal, node->line, "it rounds a double to a float");
    if (node->kind == NODE_VARIABLE || node->kind == NODE_INDEX || node->kind == NODE_MEMBER) {
        APPEND(statement->read, statement->read_count, (Access){0});
        return access_model(scope->scop, &scope->affine, node, scope->instances,
                            &statement->read[statement->read_count - 1]);
    }
    return add_reads(scope, node->child[0], statement) &&
           add_reads(scope, node->child[1], statement) &&
           add_reads(scope, node->child[2], statement);
}

static bool add_assignment(const LoopScope *scope, const Node *node)
{
    Scop *scop = scope->scop;
    if (scop->statement_count == MOST_STATEMENTS)
        return refuse(scope->affine.refusal, node->line, "it has too many statements");
    APPEND(scop->statement, scop->statement_count,
           ((Statement){.value = node->child[1],
                        .carried = find_carried(node->child[1], node->child[0]),
                        .time = time_at(scope, ++*scope->next_place)}));
    Statement *statement = &scop->statement[scop->statement_count - 1];
    if (!access_model(scop, &scope->affine, node->child[0], scope->instances, &statement->write))
        return false;
    Array *array = statement->write.array;
    isl_set *written = isl_map_range(isl_map_copy(statement->write.element));
    array->written = isl_set_coalesce(isl_set_union(array->written, written));
    bool ok = add_reads(scope, statement->value, statement);
    add_size_reads(scope, node, *scope->next_place);
    return ok;
}

/* Takes `exits`. */
static void add_exits(Scop *scop, const Variable *variable, isl_set *exits)
{
    for (Counter *counter = scop->counter; counter < scop->counter + scop->counter_count;
         counter++) {
        if (counter->variable == variable) {
            counter->exits = isl_set_union(counter->exits, exits);
            return;
        }
    }
    APPEND(scop->counter, scop->counter_count, ((Counter){variable, exits}));
}

/* The start comes before the loop. In an iteration, the test comes first and the step last. */
static void add_header_reads(const LoopScope *outer, const LoopScope *inner, const Node *loop,
                             isl_set *tests)
{
    LoopScope testing = *inner;
    testing.instances = tests;
    add_size_reads(outer, loop->child[0], inner->place[outer->affine.depth] - 1);
    add_size_reads(&testing, loop->child[1], 0);
    add_size_reads(inner, loop->child[2], INT32_MAX);
}

static bool add_statement(const LoopScope *scope, const Node *node);

static bool add_loop(const LoopScope *scope, const Node *loop)
{
    LoopScope inner = *scope;
    int d = inner.affine.depth++;
    inner.affine.counter[d] = loop->variable;
    inner.place[d] = *scope->next_place += 2; /* The start has a place of its own. */
    Iterations run;
    bool ok = loop_iterations(&scope->affine, &inner.affine, loop, scope->instances, &run);
    inner.instances = run.iterations;
    inner.falls[d] = run.step < 0;
    isl_map *exits = isl_map_flat_range_product(time_at(scope, inner.place[d]), run.exit);
    add_exits(scope->scop, loop->variable, isl_map_range(exits));
    add_header_reads(scope, &inner, loop, run.tests);
    ok = ok && add_statement(&inner, loop->child[3]);
    isl_set_free(run.tests);
    isl_set_free(inner.instances);
    return ok;
}

/* Takes `instances`. */
static bool add_branch(const LoopScope *scope, isl_set *instances, const Node *node)
{
    LoopScope branch = *scope;
    branch.instances = isl_set_coalesce(instances);
    bool ok = !is_refused(scope->affine.refusal) && add_statement(&branch, node);
    isl_set_free(branch.instances);
    return ok;
}

static bool add_if(const LoopScope *scope, const Node *node)
{
    isl_set *wraps = affine_nowhere(&scope->affine), *all = scope->instances;
    isl_set *holds = affine_condition(&scope->affine, node->child[0], &wraps);
    affine_check(&scope->affine, node->child[0], wraps, all);
    add_size_reads(scope, node->child[0], ++*scope->next_place);
    add_branch(scope, isl_set_intersect(isl_set_copy(all), isl_set_copy(holds)), node->child[1]);
    return add_branch(scope, isl_set_subtract(isl_set_copy(all), holds), node->child[2]);
}

static bool add_statement(const LoopScope *scope, const Node *node)
{
    if (!node || isl_set_is_empty(scope->instances) == isl_bool_true)
        return true;
    switch (node->kind) {
    case NODE_LOOP:
        return add_loop(scope, node);
    case NODE_IF:
        return add_if(scope, node);
    case NODE_ASSIGN:
        return add_assignment(scope, node);
    default:
        return add_statement(scope, node->child[0]) && add_statement(scope, node->child[1]);
    }
}

/* isl tells spaces apart by name. */
static void name_access(const Scop *scop, const char *statement, Access *access)
{
    size_t index = 0;
    while (scop->array[index] != access->array)
        index++;
    char name[32];
    snprintf(name, sizeof name, "array%zu", index);
    access->element = isl_map_set_tuple_name(access->element, isl_dim_in, statement);
    access->element = isl_map_set_tuple_name(access->element, isl_dim_out, name);
}

static void name_spaces(Scop *scop)
{
    for (size_t s = 0; s < scop->statement_count; s++) {
        Statement *statement = &scop->statement[s];
        char name[32];
        snprintf(name, sizeof name, "statement%zu", s);
        statement->time = isl_map_set_tuple_name(statement->time, isl_dim_in, name);
        name_access(scop, name, &statement->write);
        for (size_t r = 0; r < statement->read_count; r++)
            name_access(scop, name, &statement->read[r]);
    }
}

bool scop_build(const Tree *tree, Sizes *sizes, Scop *scop, Refusal *refusal)
{
    *scop = (Scop){.ctx = quiet_context(), .time_length = 2 * tree->depth + 1};
    isl_ctx_set_max_operations(scop->ctx, MOST_OPERATIONS);
    LoopScope scope = {.scop = scop,
                       .affine = {.ctx = scop->ctx, .sizes = sizes, .refusal = refusal},
                       .instances = isl_set_universe(isl_space_set_alloc(scop->ctx, 0, 0)),
                       .next_place = &(int){0}};
    bool ok = add_statement(&scope, tree->root);
    isl_set_free(scope.instances);
    if (ok)
        name_spaces(scop);
    return ok;
}

void scop_free(Scop *scop)
{
    for (Statement *it = scop->statement; it < scop->statement + scop->statement_count; it++) {
        for (size_t r = 0; r < it->read_count; r++)
            isl_map_free(it->read[r].element);
        free(it->read);
        isl_map_free(it->write.element);
        isl_map_free(it->time);
    }
    for (size_t i = 0; i < scop->array_count; i++) {
        isl_set_free(scop->array[i]->touched);
        isl_set_free(scop->array[i]->written);
        free(scop->array[i]);
    }
    for (size_t i = 0; i < scop->counter_count; i++)
        isl_set_free(scop->counter[i].exits);
    free(scop->statement);
    free(scop->array);
    free(scop->counter);
    free(scop->sizes.at);
    if (scop->ctx)
        isl_ctx_free(scop->ctx);
}

bool scop_final_counters(const Scop *scop, Settings *finals)
{
    bool ok = true;
    for (const Counter *it = scop->counter; ok && it < scop->counter + scop->counter_count; it++) {
        if (it->variable->local)
            continue;
        isl_set *last = isl_set_lexmax(isl_set_copy(it->exits));
        isl_pw_aff *value = isl_set_dim_max(last, scop->time_length);
        int64_t final = 0;
        ok = affine_is_constant(value, &final);
        settings_add(finals, it->variable->name, final);
        isl_pw_aff_free(value);
    }
    return ok;
}

const Access *statement_access(const Statement *statement, const Node *node)
{
    for (size_t r = 0; r < statement->read_count; r++)
        if (statement->read[r].node == node)
            return &statement->read[r];
    return NULL;
}
