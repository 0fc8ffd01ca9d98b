#include "verify/model.h"

#include "base/polyhedra.h"

static isl_union_map *read_on(isl_union_set *instances, const char *text)
{
    isl_union_map *map = isl_union_map_read_from_str(isl_union_set_get_ctx(instances), text);
    return isl_union_map_intersect_domain(map, isl_union_set_copy(instances));
}

/* The pairs whose first accesses, by `a`, what the second accesses by `b`. */
static isl_union_map *meeting(isl_union_map *a, isl_union_map *b)
{
    return isl_union_map_apply_range(isl_union_map_copy(a),
                                     isl_union_map_reverse(isl_union_map_copy(b)));
}

static isl_union_map *same_element(const Model *model)
{
    return meeting(model->writes, model->writes);
}

/* Every ordered pair in conflict, and not just the nearest, so that freeing the terms of a sum
 * from each other leaves each of them tied to what comes before and after. */
static isl_union_map *find_dependences(const Model *model, const Loops *loops, bool exact_order)
{
    isl_union_map *flow = meeting(model->writes, model->reads);
    isl_union_map *anti = meeting(model->reads, model->writes);
    isl_union_map *all = isl_union_map_union(isl_union_map_union(flow, anti), same_element(model));
    isl_union_map *order = read_on(model->instances, loops->order);
    isl_union_map *before = isl_union_map_lex_lt_union_map(isl_union_map_copy(order), order);
    isl_union_map *sums = read_on(model->instances, exact_order ? "{ }" : loops->sums);
    return isl_union_map_coalesce(
        isl_union_map_subtract(isl_union_map_intersect(all, before), sums));
}

Model model_create(isl_ctx *ctx, const Loops *loops, bool exact_order)
{
    Model model = {.instances = isl_union_set_read_from_str(ctx, loops->instances)};
    if (!model.instances)
        return model;
    model.reads = read_on(model.instances, loops->reads);
    model.writes = read_on(model.instances, loops->writes);
    model.position = read_on(model.instances, loops->position);
    model.dependences = find_dependences(&model, loops, exact_order);
    model.across =
        isl_union_map_subtract(isl_union_map_copy(model.dependences), same_element(&model));
    model.flow_across = isl_union_map_intersect(meeting(model.writes, model.reads),
                                                isl_union_map_copy(model.across));
    return model;
}

Model model_of_independent(isl_union_set *work, isl_union_map *reads, isl_union_map *writes)
{
    if (!work)
        return (Model){.reads = reads, .writes = writes};
    isl_union_map *none = isl_union_map_empty(isl_union_set_get_space(work));
    Model model = {work, .position = isl_union_set_identity(isl_union_set_copy(work))};
    model.reads = isl_union_map_intersect_domain(reads, isl_union_set_copy(work));
    model.writes = isl_union_map_intersect_domain(writes, isl_union_set_copy(work));
    model.dependences =
        map_from_format(isl_union_set_get_ctx(work), "{ [i, j, p] -> [i, j, q] : p < q }");
    model.across = isl_union_map_copy(none);
    model.flow_across = none;
    return model;
}

void model_free(Model *model)
{
    isl_union_set_free(model->instances);
    isl_union_map_free(model->reads);
    isl_union_map_free(model->writes);
    isl_union_map_free(model->position);
    isl_union_map_free(model->dependences);
    isl_union_map_free(model->across);
    isl_union_map_free(model->flow_across);
}

isl_union_set *model_instances_at(const Model *model, isl_union_set *positions)
{
    return isl_union_set_apply(positions,
                               isl_union_map_reverse(isl_union_map_copy(model->position)));
}

isl_union_map *model_coordinate(const Model *model, char name)
{
    if (!model->position)
        return NULL;
    isl_ctx *ctx = isl_union_map_get_ctx(model->position);
    return isl_union_map_apply_range(isl_union_map_copy(model->position),
                                     map_from_format(ctx, "{ [i, j, p] -> [%c] }", name));
}

const Loops *problem_first_loops(const Problem *problem)
{
    const Loops *pass[MOST_PASSES] = {0};
    problem->kernel->loops(problem, pass);
    return pass[0];
}
