#include "rewrite/match/terms.h"

#include "base/memory.h"
#include "rewrite/match/flow.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_STEPS = 400 };

typedef struct {
    const Scop *scop;
    const Array *result;
    Expansion *expansion;
    Refusal *refusal;
    isl_map *
        *finishes; /* for each statement: from an instance to the final element that it makes */
    int steps;
} Expander;

/* The statement whose value is being expanded. */
typedef struct Place {
    const Statement *statement;
    isl_map *instance; /* of each path */
    bool in_sum;
    const struct Place *reader;
} Place;

static isl_map *keep(const Expander *expander, isl_map *map)
{
    APPEND(expander->expansion->map, expander->expansion->map_count, map);
    return map;
}

static isl_map *on_paths(const Term *term, isl_map *map)
{
    isl_size more = isl_map_dim(term->result, isl_dim_in) - isl_map_dim(map, isl_dim_in);
    map = isl_map_add_dims(isl_map_copy(map), isl_dim_in, more > 0 ? (unsigned)more : 0);
    return isl_map_intersect_domain(map, isl_map_domain(isl_map_copy(term->result)));
}

isl_map *term_element(const Term *term, const Factor *factor)
{
    return on_paths(term, factor->element);
}

static void decline(const Expander *expander, unsigned line, const char *reason)
{
    refusal_set(expander->refusal, line, "%s", reason);
}

static void add_term(Terms *terms, Term term)
{
    APPEND(terms->at, terms->count, term);
}

/* Takes `element`, and keeps only the paths that have one. */
static void add_factor(const Expander *expander, Term term, Factor factor, Terms *terms)
{
    keep(expander, factor.element);
    if (isl_map_is_empty(factor.element) == isl_bool_true)
        return;
    if (term.factors == COUNT_OF(term.factor)) {
        decline(expander, term.line, "it multiplies more than two elements together");
        return;
    }
    isl_set *paths = isl_map_domain(isl_map_copy(factor.element));
    term.result = keep(expander, isl_map_intersect_domain(isl_map_copy(term.result), paths));
    term.factor[term.factors++] = factor;
    add_term(terms, term);
}

static void add_scale(const Expander *expander, Term term, Scale scale, Terms *terms)
{
    if (node_is_number(scale.node, 0) && !scale.divides)
        term.zero = true;
    else if (term.scale.node && !node_is_number(scale.node, 1))
        decline(expander, term.line,
                "it scales a term twice; multiply the scalars before the nest");
    else if (!node_is_number(scale.node, 1))
        term.scale = scale;
    add_term(terms, term);
}

/* Lengthens each path of `term` by each instance to which `step` leads from it. Takes `step`. */
static bool step_back(Expander *expander, isl_map *step, Term *term, Place *place)
{
    if (isl_map_is_empty(keep(expander, step)) == isl_bool_true)
        return false;
    if (!step || ++expander->steps > MOST_STEPS)
        return refuse(expander->refusal, term->line, "its dataflow is too intricate");
    for (const Place *reader = place->reader; reader; reader = reader->reader)
        if (reader->statement == place->statement)
            return refuse(expander->refusal, term->line,
                          "this statement feeds its own later instances, other than by a sum");
    place->instance = keep(expander, isl_map_flatten_domain(isl_map_range_map(isl_map_copy(step))));
    isl_map *result = term->result;
    term->result = place->instance;
    term->result = keep(expander, on_paths(term, result));
    term->line = place->statement->value->line;
    return true;
}

static void expand(Expander *expander, const Place *place, const Node *node, Term term,
                   Terms *terms);

static isl_map **finishes_of(const Expander *expander, const Statement *statement)
{
    return &expander->finishes[statement - expander->scop->statement];
}

/* Takes `step`, which leads from each path to instances of `source`. */
static void expand_source(Expander *expander, const Place *reader, const Statement *source,
                          isl_map *step, Term term, Terms *terms)
{
    isl_map *finishes = *finishes_of(expander, source);
    if (finishes) {
        isl_map *element = isl_map_apply_range(isl_map_copy(step), isl_map_copy(finishes));
        add_factor(expander, term, (Factor){expander->result, true, element}, terms);
        step = isl_map_subtract_range(step, isl_map_domain(isl_map_copy(finishes)));
    }
    Place place = {source, NULL, reader->in_sum || source->carried, reader};
    term.summed = term.summed || source->carried;
    if (step_back(expander, step, &term, &place))
        expand(expander, &place, source->value, term, terms);
}

static void expand_read(Expander *expander, const Place *place, const Access *read, Term term,
                        Terms *terms)
{
    const Scop *scop = expander->scop;
    Flow flow = flow_find(scop, read->array, read->element, place->statement->time);
    isl_map *instance = keep(expander, on_paths(&term, place->instance));
    isl_map *unwritten =
        isl_map_intersect_range(isl_map_copy(instance), isl_set_copy(flow.initial));
    isl_map *element = isl_map_apply_range(unwritten, isl_map_copy(read->element));
    add_factor(expander, term, (Factor){read->array, false, element}, terms);
    for (const Statement *it = scop->statement; it < scop->statement + scop->statement_count; it++)
        if (it->write.array == read->array)
            expand_source(expander, place, it,
                          isl_map_apply_range(isl_map_copy(instance), flow_from(&flow, it)), term,
                          terms);
    flow_free(&flow);
}

/* Only a division of the whole sum, by one element, is the division of Cholesky. */
static void divide(Expander *expander, const Place *place, const Node *divisor, Term term,
                   Terms *terms)
{
    Terms parts = {0};
    if (node_is_invariant(divisor))
        add_scale(expander, term, (Scale){divisor, true}, terms);
    else
        expand(expander, place, divisor, (Term){.result = term.result, .line = term.line}, &parts);
    for (const Term *part = parts.at; part < parts.at + parts.count; part++) {
        if (place->in_sum || term.divisor.array || part->summed || part->factors != 1 ||
            part->negative || part->zero || part->scale.node || part->divisor.array)
            decline(expander, divisor->line,
                    "this division is not Cholesky's, by a finished pivot");
        Term quotient = term;
        quotient.result = part->result;
        quotient.divisor = part->factor[0];
        add_term(terms, quotient);
    }
    free(parts.at);
}

static void expand_binary(Expander *expander, const Place *place, const Node *node, Term term,
                          Terms *terms)
{
    if (node_is(node, "+") || node_is(node, "-")) {
        Place within = *place;
        within.in_sum = term.summed = true;
        expand(expander, &within, node->child[0], term, terms);
        term.negative ^= node_is(node, "-");
        expand(expander, &within, node->child[1], term, terms);
        return;
    }
    Terms left = {0};
    expand(expander, place, node->child[0], term, &left);
    for (size_t i = 0; i < left.count; i++)
        (node_is(node, "*") ? expand : divide)(expander, place, node->child[1], left.at[i], terms);
    free(left.at);
}

/* Adds the terms of `term` times `node`. */
static void expand(Expander *expander, const Place *place, const Node *node, Term term,
                   Terms *terms)
{
    const Access *read = statement_access(place->statement, node);
    if (is_refused(expander->refusal) || node == place->statement->carried)
        return;
    if (terms->count > MOST_STEPS) {
        decline(expander, node->line, "its sums have too many terms");
    } else if (node->kind == NODE_UNARY && node->type.class == CLASS_REAL) {
        term.negative ^= true;
        expand(expander, place, node->child[0], term, terms);
    } else if (node_is_invariant(node)) {
        add_scale(expander, term, (Scale){node, false}, terms);
    } else if (read) {
        expand_read(expander, place, read, term, terms);
    } else if (node->kind == NODE_CAST) {
        expand(expander, place, node->child[0], term, terms);
    } else if (node->kind == NODE_BINARY) {
        expand_binary(expander, place, node, term, terms);
    } else {
        decline(expander, node->line,
                "this is not a sum of products, or the root of a final pivot");
    }
}

/* Notes the instances that compute the values which `read` sees, through any copies of them. */
static void find_finishers(Expander *expander, const Place *place, const Access *read, Term term)
{
    const Scop *scop = expander->scop;
    Flow flow = flow_find(scop, read->array, read->element, place->statement->time);
    isl_map *instance = place->instance;
    isl_map *unwritten =
        isl_map_intersect_range(isl_map_copy(instance), isl_set_copy(flow.initial));
    bool finished = isl_map_is_empty(keep(expander, unwritten)) == isl_bool_true;
    for (const Statement *it = scop->statement; it < scop->statement + scop->statement_count;
         it++) {
        Place source = {it, NULL, false, place};
        Term longer = term;
        isl_map *step = isl_map_apply_range(isl_map_copy(instance), flow_from(&flow, it));
        if (!step_back(expander, step, &longer, &source))
            continue;
        const Access *copied = statement_access(it, node_without_casts(it->value));
        finished = finished && !it->carried;
        if (copied) {
            find_finishers(expander, &source, copied, longer);
            continue;
        }
        isl_map **finishes = finishes_of(expander, it);
        isl_map *more =
            isl_map_apply_domain(isl_map_copy(longer.result), isl_map_copy(source.instance));
        *finishes = keep(expander, *finishes ? isl_map_union(isl_map_copy(*finishes), more) : more);
    }
    if (!finished)
        decline(expander, term.line, "some element is not finished by a root or a division");
    flow_free(&flow);
}

static void expand_finisher(Expander *expander, const Statement *statement, isl_map *finishes)
{
    const Node *value = node_without_casts(statement->value);
    if (isl_map_is_single_valued(finishes) != isl_bool_true)
        decline(expander, value->line, "this value is stored in two elements");
    isl_map *same = isl_set_identity(isl_map_domain(isl_map_copy(finishes)));
    Place place = {statement, keep(expander, isl_map_reset_tuple_id(same, isl_dim_in)), false,
                   NULL};
    Term term = {keep(expander, isl_map_reset_tuple_id(isl_map_copy(finishes), isl_dim_in)),
                 value->line, .rooted = value->kind == NODE_ROOT};
    expand(expander, &place, term.rooted ? value->child[0] : value, term,
           &expander->expansion->terms);
}

/* A statement after the nest, which reads each element of the result that was written. */
static Statement last_reader(const Expander *expander, Access *read)
{
    const Scop *scop = expander->scop;
    const Statement *writer = scop->statement;
    while (writer->write.array != expander->result)
        writer++;
    isl_set *written = isl_set_copy(expander->result->written);
    isl_map *element = isl_map_set_tuple_name(isl_set_identity(written), isl_dim_in, "end");
    element = isl_map_set_tuple_id(element, isl_dim_out,
                                   isl_map_get_tuple_id(writer->write.element, isl_dim_out));
    *read = (Access){writer->write.node, writer->write.array, keep(expander, element)};
    isl_map *time = isl_map_add_dims(isl_map_from_domain(isl_map_domain(isl_map_copy(element))),
                                     isl_dim_out, (unsigned)scop->time_length);
    for (int t = 0; t < scop->time_length; t++)
        time = isl_map_fix_si(time, isl_dim_out, (unsigned)t, t ? 0 : INT32_MAX);
    return (Statement){.time = keep(expander, time)};
}

bool expansion_find(const Scop *scop, const Array *result, bool recurrence, Expansion *expansion,
                    Refusal *refusal)
{
    *expansion = (Expansion){0};
    Expander expander = {
        scop, result, expansion, refusal, allocate(scop->statement_count, sizeof(isl_map *)), 0};
    Access read;
    Statement end = last_reader(&expander, &read);
    Term one = {keep(&expander, isl_set_identity(isl_set_copy(result->written))),
                .line = read.node->line};
    Place place = {
        &end, keep(&expander, isl_map_set_tuple_name(isl_map_copy(one.result), isl_dim_out, "end")),
        false, NULL};
    if (recurrence)
        find_finishers(&expander, &place, &read, one);
    else
        expand_read(&expander, &place, &read, one, &expansion->terms);
    for (size_t s = 0; s < scop->statement_count; s++)
        if (expander.finishes[s])
            expand_finisher(&expander, &scop->statement[s], expander.finishes[s]);
    free(expander.finishes);
    return !is_refused(refusal);
}

void expansion_free(Expansion *expansion)
{
    for (size_t i = 0; i < expansion->map_count; i++)
        isl_map_free(expansion->map[i]);
    free(expansion->map);
    free(expansion->terms.at);
}
