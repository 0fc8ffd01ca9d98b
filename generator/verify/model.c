#include "verify/model.h"

typedef struct {
    const char *instances, *order, *reads, *writes, *position;
} Loops;

/* Scaling belongs to no column of A, so it stands at column -1. */
static const Loops syrk = {
    .instances = "[n, m] -> { scale[i, j] : 0 <= j <= i < n;"
                 "            update[i, j, p] : 0 <= j <= i < n and 0 <= p < m }",
    .order = "{ scale[i, j] -> [i, j, -1]; update[i, j, p] -> [i, j, p] }",
    .reads = "{ scale[i, j] -> C[i, j]; update[i, j, p] -> C[i, j];"
             "  update[i, j, p] -> A[i, p]; update[i, j, p] -> A[j, p] }",
    .writes = "{ scale[i, j] -> C[i, j]; update[i, j, p] -> C[i, j] }",
    .position = "{ scale[i, j] -> [i, j, -1]; update[i, j, p] -> [i, j, p] }",
};

static const Loops cholesky = {
    .instances = "[n] -> { root[p] : 0 <= p < n; divide[i, p] : 0 <= p < i < n;"
                 "         update[i, j, p] : 0 <= p < j <= i < n }",
    .order = "{ root[p] -> [p, 0, 0, 0]; divide[i, p] -> [p, 1, i, 0];"
             "  update[i, j, p] -> [p, 2, i, j] }",
    .reads = "{ root[p] -> C[p, p]; divide[i, p] -> C[i, p]; divide[i, p] -> C[p, p];"
             "  update[i, j, p] -> C[i, j]; update[i, j, p] -> C[i, p];"
             "  update[i, j, p] -> C[j, p] }",
    .writes = "{ root[p] -> C[p, p]; divide[i, p] -> C[i, p]; update[i, j, p] -> C[i, j] }",
    .position = "{ root[p] -> [p, p, p]; divide[i, p] -> [i, p, p]; update[i, j, p] -> [i, j, p] }",
};

const char *model_statements(Kernel kernel)
{
    return kernel == KERNEL_SYRK ? " scale[i, j] and update[i, j, p]"
                                 : " root[p], divide[i, p] and update[i, j, p]";
}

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

isl_union_map *model_same_element(const Model *model)
{
    return meeting(model->writes, model->writes);
}

/* Every ordered pair in conflict, and not just the nearest, so that freeing the terms of a sum
 * from each other leaves each of them tied to what comes before and after. */
static isl_union_map *find_dependences(const Model *model, const Loops *loops, bool exact_order)
{
    isl_union_map *flow = meeting(model->writes, model->reads);
    isl_union_map *anti = meeting(model->reads, model->writes);
    isl_union_map *all =
        isl_union_map_union(isl_union_map_union(flow, anti), model_same_element(model));
    isl_union_map *order = read_on(model->instances, loops->order);
    isl_union_map *before = isl_union_map_lex_lt_union_map(isl_union_map_copy(order), order);
    isl_union_map *sums =
        read_on(model->instances, exact_order ? "{ }" : "{ update[i, j, p] -> update[i, j, q] }");
    return isl_union_map_coalesce(
        isl_union_map_subtract(isl_union_map_intersect(all, before), sums));
}

Model model_create(isl_ctx *ctx, Kernel kernel, bool exact_order)
{
    const Loops *loops = kernel == KERNEL_SYRK ? &syrk : &cholesky;
    Model model = {.instances = isl_union_set_read_from_str(ctx, loops->instances)};
    if (!model.instances)
        return model;
    model.reads = read_on(model.instances, loops->reads);
    model.writes = read_on(model.instances, loops->writes);
    model.position = read_on(model.instances, loops->position);
    model.dependences = find_dependences(&model, loops, exact_order);
    return model;
}

void model_free(Model *model)
{
    isl_union_set_free(model->instances);
    isl_union_map_free(model->reads);
    isl_union_map_free(model->writes);
    isl_union_map_free(model->position);
    isl_union_map_free(model->dependences);
}
