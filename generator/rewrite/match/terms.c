#include "rewrite/match/terms.h"

#include "base/memory.h"
#include "rewrite/match/flow.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_STEPS = 400 };

/* The statement whose value is being expanded. */
typedef struct Place {
    const Statement *statement;
    isl_map *instance; /* of each path */
    bool in_sum;
    const struct Place *reader;
} Place;

static isl_map *keep(Expander *expander, isl_map *map)
{
    APPEND(expander->map, expander->map_count, map);
    return map;
}

isl_set *term_paths(const Term *term)
{
    return isl_map_domain(isl_map_copy(term->result));
}

isl_map *term_map(const Term *term, isl_map *element)
{
    isl_size more = isl_map_dim(term->result, isl_dim_in) - isl_map_dim(element, isl_dim_in);
    element = isl_map_add_dims(isl_map_copy(element), isl_dim_in, more > 0 ? (unsigned)more : 0);
    return isl_map_intersect_domain(element, term_paths(term));
}

/* A term that only odd sizes have is no reason to refuse the others. Gives false. */
static bool decline(const Expander *expander, const Term *term, unsigned line, const char *reason)
{
    if (!assume_empty(expander->scop->sizes, term_paths(term)))
        refusal_set(expander->refusal, line, "%s", reason);
    return false;
}

static void add_term(Terms *terms, Term term)
{
    APPEND(terms->at, terms->count, term);
}

/* Takes `element`, and keeps only the paths that have one. */
static void add_factor(Expander *expander, Term term, Factor factor, Terms *terms)
{
    keep(expander, factor.element);
    if (isl_map_is_empty(factor.element) == isl_bool_true)
        return;
    isl_set *paths = isl_map_domain(isl_map_copy(factor.element));
    term.result = keep(expander, isl_map_intersect_domain(isl_map_copy(term.result), paths));
    if (term.factors == MOST_FACTORS) {
        decline(expander, &term, term.line, "it multiplies more than three elements together");
        return;
    }
    term.factor[term.factors++] = factor;
    add_term(terms, term);
}

static void add_scale(const Expander *expander, Term term, Scale scale, Terms *terms)
{
    if (node_is_number(scale.node, 0) && !scale.divides)
        term.zero = true;
    else if (term.scale.node && !node_is_number(scale.node, 1))
        decline(expander, &term, term.line,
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
            return decline(expander, &(Term){.result = step}, term->line,
                           "this statement feeds its own later instances, other than by a sum");
    place->instance = keep(expander, isl_map_flatten_domain(isl_map_range_map(isl_map_copy(step))));
    isl_map *result = term->result;
    term->result = place->instance;
    term->result = keep(expander, term_map(term, result));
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
        add_factor(expander, term, (Factor){.final = true, .element = element}, terms);
        step = isl_map_subtract_range(step, isl_map_domain(isl_map_copy(finishes)));
    }
    Place place = {source, NULL, reader->in_sum || source->carried, reader};
    term.summed = term.summed || source->carried;
    if (step_back(expander, step, &term, &place))
        expand(expander, &place, source->value, term, terms);
}

/* Adds the paths on which `read` sees a final element, and gives the others. */
static isl_map *take_final_reads(Expander *expander, const Place *place, const Access *read,
                                 Term term, Terms *terms)
{
    isl_map *instance = term_map(&term, place->instance);
    const ResultPart *part = expander->part;
    if (expander->reach != TO_FINAL_READS || read->array != part->array || !place->statement->node)
        return instance;
    isl_set *last =
        flow_after_last_write(expander->scop, read->array, read->element, place->statement->time);
    isl_map *element = isl_map_intersect_range(isl_map_copy(instance), isl_set_copy(last));
    element = isl_map_reset_tuple_id(isl_map_apply_range(element, isl_map_copy(read->element)),
                                     isl_dim_out);
    element = isl_map_apply_range(element, isl_map_reverse(isl_map_copy(part->element)));
    instance = isl_map_subtract_domain(instance, isl_map_domain(isl_map_copy(element)));
    add_factor(expander, term, (Factor){.final = true, .element = element}, terms);
    isl_set_free(last);
    return instance;
}

static void expand_read(Expander *expander, const Place *place, const Access *read, Term term,
                        Terms *terms)
{
    const Scop *scop = expander->scop;
    Flow flow = flow_find(scop, read->array, read->element, place->statement->time);
    isl_map *instance = keep(expander, take_final_reads(expander, place, read, term, terms));
    isl_map *unwritten =
        isl_map_intersect_range(isl_map_copy(instance), isl_set_copy(flow.initial));
    isl_map *element = isl_map_apply_range(unwritten, isl_map_copy(read->element));
    add_factor(expander, term, (Factor){read->array, .element = element}, terms);
    for (const Statement *it = scop->statement; it < scop->statement + scop->statement_count; it++)
        if (it->write.array == read->array)
            expand_source(expander, place, it,
                          isl_map_apply_range(isl_map_copy(instance), flow_from(&flow, it)), term,
                          terms);
    flow_free(&flow);
}

/* Only a division of the whole sum, by one element, is that of Cholesky or a solve. */
static void divide(Expander *expander, const Place *place, const Node *divisor, Term term,
                   Terms *terms)
{
    Terms parts = {0};
    if (node_is_invariant(divisor))
        add_scale(expander, term, (Scale){divisor, true}, terms);
    else
        expand(expander, place, divisor, (Term){.result = term.result, .line = term.line}, &parts);
    for (const Term *part = parts.at; part < parts.at + parts.count; part++) {
        if (place->in_sum || term.divisor.element || part->summed || part->factors != 1 ||
            part->negative || part->zero || part->scale.node || part->divisor.element ||
            part->factor->centres) {
            decline(expander, part, divisor->line,
                    "this is not a division of a whole sum by one element of a diagonal");
            continue;
        }
        Term quotient = term;
        quotient.result = part->result;
        quotient.divisor = part->factor[0];
        add_term(terms, quotient);
    }
    free(parts.at);
}

/* Whether the node is an element of an array that the nest leaves alone, or a plain copy of one. */
static bool find_input(Expander *expander, const Place *place, const Node *node, Term term,
                       Factor *factor)
{
    Terms parts = {0};
    node = node_without_casts(node);
    if (statement_access(place->statement, node))
        expand(expander, place, node, (Term){.result = term.result, .line = term.line}, &parts);
    const Term *only = parts.count == 1 ? parts.at : NULL;
    const bool found = only && only->factors == 1 && !only->summed && !only->negative &&
                       !only->zero && !only->scale.node && !only->divisor.element &&
                       only->factor->array && !only->factor->centres &&
                       only->factor->array->kind != ARRAY_SCALAR &&
                       isl_set_is_empty(only->factor->array->written) == isl_bool_true;
    if (found) {
        isl_map *element = term_map(only, only->factor->element);
        const isl_size own = isl_map_dim(term.result, isl_dim_in),
                       all = isl_map_dim(element, isl_dim_in);
        element = isl_map_project_out(element, isl_dim_in, (unsigned)own, (unsigned)(all - own));
        *factor = (Factor){only->factor->array, .element = keep(expander, element)};
    }
    free(parts.at);
    return found;
}

/* To multiply `x - mean` out would lose its digits, so it stays one factor. */
static bool expand_centred(Expander *expander, const Place *place, const Node *node, Term term,
                           Terms *terms)
{
    Factor x, mean;
    if (!node_is(node, "-") || node->child[0] == place->statement->carried ||
        !find_input(expander, place, node->child[1], term, &mean) ||
        !find_input(expander, place, node->child[0], term, &x) || x.array == mean.array)
        return false;
    add_factor(expander, term,
               (Factor){x.array, false, isl_map_copy(x.element), mean.array, mean.element}, terms);
    return true;
}

static void expand_binary(Expander *expander, const Place *place, const Node *node, Term term,
                          Terms *terms)
{
    if (expand_centred(expander, place, node, term, terms))
        return;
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
        refusal_set(expander->refusal, node->line, "its sums have too many terms");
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
        decline(expander, &term, node->line,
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
    const char *unfinished = "some element is not finished by a root or a division";
    decline(expander, &(Term){.result = keep(expander, unwritten)}, term.line, unfinished);
    for (const Statement *it = scop->statement; it < scop->statement + scop->statement_count;
         it++) {
        Place source = {it, NULL, false, place};
        Term longer = term;
        isl_map *step = isl_map_apply_range(isl_map_copy(instance), flow_from(&flow, it));
        if (!step_back(expander, step, &longer, &source))
            continue;
        const Access *copied = statement_access(it, node_without_casts(it->value));
        if (it->carried) {
            decline(expander, &longer, term.line, unfinished);
            continue;
        }
        if (copied) {
            find_finishers(expander, &source, copied, longer);
            continue;
        }
        isl_map **finishes = finishes_of(expander, it);
        isl_map *more =
            isl_map_apply_domain(isl_map_copy(longer.result), isl_map_copy(source.instance));
        *finishes = keep(expander, *finishes ? isl_map_union(isl_map_copy(*finishes), more) : more);
    }
    flow_free(&flow);
}

/* Expands `value` at each of the statement's instances that `result` maps. */
static void expand_instances(Expander *expander, const Statement *statement, const Node *value,
                             isl_map *result, bool rooted, Terms *terms)
{
    isl_map *same = isl_set_identity(isl_map_domain(isl_map_copy(result)));
    Place place = {statement, keep(expander, isl_map_reset_tuple_id(same, isl_dim_in)), false,
                   NULL};
    Term term = {keep(expander, isl_map_reset_tuple_id(isl_map_copy(result), isl_dim_in)),
                 value->line, .rooted = rooted};
    expand(expander, &place, value, term, terms);
}

static void expand_finisher(Expander *expander, const Statement *statement, isl_map *finishes,
                            Terms *terms)
{
    const Node *value = node_without_casts(statement->value);
    const bool rooted = value->kind == NODE_ROOT;
    if (!assume_injective(expander->scop->sizes, isl_map_reverse(isl_map_copy(finishes))))
        refusal_set(expander->refusal, value->line, "this value is stored in two elements");
    expand_instances(expander, statement, rooted ? value->child[0] : value, finishes, rooted,
                     terms);
}

/* A statement after the nest, which reads each element of the part. */
static Statement last_reader(Expander *expander, const ResultPart *part, Access *read)
{
    const Scop *scop = expander->scop;
    const Statement *writer = scop->statement;
    while (writer->write.array != part->array)
        writer++;
    isl_map *element = isl_map_set_tuple_name(isl_map_copy(part->element), isl_dim_in, "end");
    element = isl_map_set_tuple_id(element, isl_dim_out,
                                   isl_map_get_tuple_id(writer->write.element, isl_dim_out));
    *read = (Access){writer->write.node, writer->write.array, keep(expander, element)};
    isl_map *time = isl_map_add_dims(isl_map_from_domain(isl_map_domain(isl_map_copy(element))),
                                     isl_dim_out, (unsigned)scop->time_length);
    for (int t = 0; t < scop->time_length; t++)
        time = isl_map_fix_si(time, isl_dim_out, (unsigned)t, t ? 0 : INT32_MAX);
    return (Statement){.time = keep(expander, time)};
}

/* Finds the part's finishers, or if there are `terms` to fill, those. */
static void follow_part(Expander *expander, const ResultPart *part, Terms *terms)
{
    Access read;
    const Statement end = last_reader(expander, part, &read);
    isl_map *all = where_assumed(expander->scop->sizes, isl_map_copy(part->element));
    const Term one = {keep(expander, isl_set_identity(isl_map_domain(all))),
                      .line = read.node->line};
    const Place place = {
        &end, keep(expander, isl_map_set_tuple_name(isl_map_copy(one.result), isl_dim_out, "end")),
        false, NULL};
    if (terms)
        expand_read(expander, &place, &read, one, terms);
    else
        find_finishers(expander, &place, &read, one);
}

bool expand_result(Expander *expander, Terms *terms)
{
    const Scop *scop = expander->scop;
    expander->finishes = allocate(scop->statement_count, sizeof(isl_map *));
    for (size_t i = 0; i < expander->parts; i++)
        follow_part(expander, &expander->part[i], expander->reach == TO_FINISHERS ? NULL : terms);
    for (size_t s = 0; s < scop->statement_count; s++)
        if (expander->finishes[s])
            expand_finisher(expander, &scop->statement[s], expander->finishes[s], terms);
    return !is_refused(expander->refusal);
}

bool expand_part(Expander *expander, const ResultPart *part, Terms *terms)
{
    follow_part(expander, part, terms);
    return !is_refused(expander->refusal);
}

bool expand_test(Expander *expander, const Statement *test, Terms *terms)
{
    isl_set *instances =
        isl_map_domain(where_assumed(expander->scop->sizes, isl_map_copy(test->time)));
    const bool rooted = node_without_casts(test->value)->kind == NODE_ROOT;
    expand_instances(expander, test,
                     rooted ? node_without_casts(test->value)->child[0] : test->value,
                     keep(expander, isl_set_identity(instances)), rooted, terms);
    return !is_refused(expander->refusal);
}

void expander_free(Expander *expander)
{
    for (size_t i = 0; i < expander->map_count; i++)
        isl_map_free(expander->map[i]);
    free(expander->map);
    free(expander->finishes);
}
