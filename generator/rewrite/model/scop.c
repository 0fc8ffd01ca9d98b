#include "rewrite/model/scop.h"

#include "base/integer.h"
#include "base/memory.h"
#include "rewrite/model/access.h"
#include "rewrite/model/loop.h"
#include "rewrite/model/size_reads.h"

#include <isl/constraint.h>
#include <stdio.h>
#include <stdlib.h>

/* Far above what any kernel's loops need. It bounds the time spent on something else. */
enum { MOST_STATEMENTS = 48 };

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
    size_reads_add(&scope->affine, expression, time_at(scope, place));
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

/* `bits` are those of the number that the statement stores or tests. */
static bool add_reads(const LoopScope *scope, const Node *node, int bits, Statement *statement)
{
    if (!node || node_is_invariant(node))
        return true;
    if (node->type.class != CLASS_REAL)
        return refuse(scope->affine.refusal, node->line, "it computes with an integer that varies");
    if (node->type.bits < bits)
        return refuse(scope->affine.refusal, node->line, "it rounds a double to a float");
    if (node->kind == NODE_VARIABLE || node->kind == NODE_INDEX || node->kind == NODE_MEMBER) {
        APPEND(statement->read, statement->read_count, (Access){0});
        return access_model(scope->scop, &scope->affine, node, statement->time,
                            &statement->read[statement->read_count - 1]);
    }
    return add_reads(scope, node->child[0], bits, statement) &&
           add_reads(scope, node->child[1], bits, statement) &&
           add_reads(scope, node->child[2], bits, statement);
}

static bool add_write(const LoopScope *scope, const Node *target, Statement *statement)
{
    if (!access_model(scope->scop, &scope->affine, target, statement->time, &statement->write))
        return false;
    Array *array = statement->write.array;
    isl_set *written = isl_map_range(isl_map_copy(statement->write.element));
    array->written = isl_set_coalesce(isl_set_union(array->written, written));
    statement->carried = find_carried(statement->value, target);
    return true;
}

static int widest_read(const Node *node)
{
    if (!node || node_is_invariant(node))
        return 0;
    if (node->kind == NODE_VARIABLE || node->kind == NODE_INDEX)
        return node->type.bits;
    return (int)max(widest_read(node->child[0]), widest_read(node->child[1]));
}

static bool add_assignment_or_test(const LoopScope *scope, const Node *node)
{
    Scop *scop = scope->scop;
    const bool assigns = node->kind == NODE_ASSIGN;
    if (scop->statement_count == MOST_STATEMENTS)
        return refuse(scope->affine.refusal, node->line, "it has too many statements");
    APPEND(scop->statement, scop->statement_count,
           ((Statement){node, node->child[assigns], .time = time_at(scope, ++*scope->next_place)}));
    Statement *statement = &scop->statement[scop->statement_count - 1];
    const int bits = assigns ? node->child[0]->type.bits : widest_read(node->child[0]);
    const bool ok = (!assigns || add_write(scope, node->child[0], statement)) &&
                    add_reads(scope, statement->value, bits, statement);
    add_size_reads(scope, node, *scope->next_place);
    return ok;
}

static bool add_evaluation(const LoopScope *scope, const Node *value)
{
    const bool ok =
        products_check(&scope->affine, value, NULL, scope->instances, &scope->scop->sums);
    add_size_reads(scope, value, ++*scope->next_place);
    return ok;
}

/* The instances at which it holds. */
static isl_set *add_condition(const LoopScope *scope, const Node *condition)
{
    isl_set *wraps = affine_nowhere(&scope->affine);
    isl_set *holds = affine_condition(&scope->affine, condition, &wraps);
    affine_check(&scope->affine, condition, wraps, scope->instances);
    return isl_set_intersect(holds, isl_set_copy(scope->instances));
}

static bool add_assumption(const LoopScope *scope, const Node *node)
{
    Sizes *sizes = scope->scop->sizes;
    const size_t known = sizes->count;
    isl_set *failing =
        isl_set_subtract(isl_set_copy(scope->instances), add_condition(scope, node->child[0]));
    sizes_aim(sizes, known, isl_set_complement(isl_set_params(isl_set_copy(failing))));
    add_size_reads(scope, node->child[0], ++*scope->next_place);
    return assume_empty(sizes, failing) ||
           refuse(scope->affine.refusal, node->line,
                  "it leaves a loop early, and not just when a pivot is too small");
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
    add_exits(scope->scop, loop->variable->stands_for, isl_map_range(exits));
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

/* A condition on the sizes alone picks one of two nests. The kernel stands for the sample's, which
 * is the first if the sample is still free to choose. */
static bool add_if(const LoopScope *scope, const Node *node)
{
    Sizes *sizes = scope->scop->sizes;
    const size_t known = sizes->count;
    isl_set *branch[2] = {add_condition(scope, node->child[0])};
    branch[1] = isl_set_subtract(isl_set_copy(scope->instances), isl_set_copy(branch[0]));
    sizes_aim(sizes, known, isl_set_copy(branch[!node->child[1]]));
    add_size_reads(scope, node->child[0], ++*scope->next_place);
    for (int i = 0; i < 2; i++) {
        if (node_is_invariant(node->child[0]) && assume_empty(sizes, isl_set_copy(branch[i])))
            isl_set_free(branch[i]);
        else
            add_branch(scope, branch[i], node->child[1 + i]);
    }
    return !is_refused(scope->affine.refusal);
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
    case NODE_TEST:
        return add_assignment_or_test(scope, node);
    case NODE_EVALUATE:
        return add_evaluation(scope, node->child[0]);
    case NODE_ASSUME:
        return add_assumption(scope, node);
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
        if (statement->write.array)
            name_access(scop, name, &statement->write);
        for (size_t r = 0; r < statement->read_count; r++)
            name_access(scop, name, &statement->read[r]);
    }
}

bool scop_build(Tree *tree, Sizes *sizes, Scop *scop, Refusal *refusal)
{
    *scop = (Scop){sizes, .time_length = 2 * tree->depth + 1};
    LoopScope scope = {.scop = scop,
                       .affine = {sizes, tree, .refusal = refusal},
                       .instances = isl_set_universe(isl_space_set_alloc(sizes->ctx, 0, 0)),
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
        isl_pw_aff_free(scop->array[i]->stride_value);
        isl_set_free(scop->array[i]->touched);
        isl_set_free(scop->array[i]->written);
        free(scop->array[i]);
    }
    for (size_t i = 0; i < scop->counter_count; i++)
        isl_set_free(scop->counter[i].exits);
    free(scop->statement);
    free(scop->array);
    free(scop->counter);
    products_free(&scop->sums);
}

isl_pw_aff *scop_last_value(const Scop *scop, const Variable *counter)
{
    for (const Counter *it = scop->counter; it < scop->counter + scop->counter_count; it++) {
        if (it->variable != counter || assume_empty(scop->sizes, isl_set_copy(it->exits)))
            continue;
        isl_set *exits =
            isl_set_intersect_params(isl_set_copy(it->exits), isl_set_copy(scop->sizes->assumed));
        return sizes_extreme(scop->sizes, isl_set_lexmax(exits), scop->time_length, true);
    }
    return NULL;
}

const Access *statement_access(const Statement *statement, const Node *node)
{
    for (size_t r = 0; r < statement->read_count; r++)
        if (statement->read[r].node == node)
            return &statement->read[r];
    return NULL;
}
