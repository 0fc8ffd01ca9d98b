#include "order/order.h"

#include "base/typed.h"
#include "kernels/operands.h"

#include <isl/set.h>

enum { LARGEST_FILE = 1 << 20 };

/* Takes `map`, and gives its parameters the problem's values. */
static isl_union_map *with_sizes(isl_union_map *map, const Problem *problem, isl_ctx *ctx)
{
    isl_union_set *sizes = set_from_format(ctx,
                                           "[n, N, m, M, S] -> { [] : n = N = %" PRId64
                                           " and m = M = %" PRId64 " and S = %" PRId64 " }",
                                           problem->n, problem_depth(problem), problem->budget);
    return isl_union_map_project_out_all_params(
        isl_union_map_intersect_params(map, isl_union_set_params(sizes)));
}

/* With beta = 1 scaling does nothing, so an order that never mentions it need not run it. */
static isl_union_set *excused(const Problem *problem, isl_union_map *times, isl_ctx *ctx)
{
    isl_union_set *scaling = set_from_format(ctx, "{ scale[i, j] }");
    isl_union_set *scheduled = isl_union_map_domain(isl_union_map_copy(times));
    bool unmentioned = isl_union_set_is_disjoint(scheduled, scaling) == isl_bool_true;
    isl_union_set_free(scheduled);
    if (problem->beta == 1 && unmentioned)
        return scaling;
    isl_union_set_free(scaling);
    return isl_union_set_empty_ctx(ctx);
}

/* Takes `times`. */
static Order order_create(isl_ctx *ctx, isl_union_map *times, const Problem *problem)
{
    Model model = model_create(ctx, problem_first_loops(problem), problem->exact_order);
    Order order = {.times = with_sizes(times, problem, ctx)};
    order.position =
        isl_union_map_subtract_domain(with_sizes(isl_union_map_copy(model.position), problem, ctx),
                                      excused(problem, order.times, ctx));
    order.instances = isl_union_map_domain(isl_union_map_copy(order.position));
    order.times = isl_union_map_intersect_domain(order.times, isl_union_set_copy(order.instances));
    order.dependences = with_sizes(isl_union_map_copy(model.dependences), problem, ctx);
    model_free(&model);
    return order;
}

static void order_free(Order *order)
{
    isl_union_set_free(order->instances);
    isl_union_map_free(order->dependences);
    isl_union_map_free(order->position);
    isl_union_map_free(order->times);
}

static isl_union_map *times_of(const Order *order)
{
    return isl_union_map_copy(order->times);
}

static bool prove_once_each(const Proof *proof, const Order *order)
{
    isl_union_set *missed = isl_union_set_subtract(isl_union_set_copy(order->instances),
                                                   isl_union_map_domain(times_of(order)));
    return proof_require_none(proof, missed, "%s has no time, so it never runs") &&
           proof_runs_once(proof, order->times);
}

static bool prove_dependences(const Proof *proof, const Order *order)
{
    isl_union_map *reversed =
        isl_union_map_intersect(isl_union_map_copy(order->dependences),
                                isl_union_map_lex_ge_union_map(times_of(order), times_of(order)));
    isl_union_map *with_times = isl_union_map_intersect_domain(
        isl_union_map_product(times_of(order), times_of(order)), isl_union_map_wrap(reversed));
    return proof_require_none(proof, isl_union_map_wrap(with_times),
                              "%s must come before %s, but they run at times %s and %s");
}

/* Instances that share a time run in parallel. The terms of a sum may come in any order, but not
 * at once. */
static bool prove_no_race(const Proof *proof, const Order *order)
{
    isl_union_map *together =
        isl_union_map_apply_range(times_of(order), isl_union_map_reverse(times_of(order)));
    together = isl_union_map_intersect(
        together, map_from_format(proof->ctx, "{ update[i, j, p] -> update[i, j, q] : p < q }"));
    return proof_require_none(proof, isl_union_map_wrap(together),
                              "%s and %s write the same element at the same time");
}

static bool study(isl_ctx *ctx, isl_union_map *times, const Problem *problem, Traffic *traffic,
                  Error *error)
{
    Proof proof = {ctx, NULL, error};
    Order order = order_create(ctx, times, problem);
    bool ok = prove_once_each(&proof, &order) && prove_dependences(&proof, &order) &&
              prove_no_race(&proof, &order) &&
              (order_trace(&order, problem, traffic) || proof_abandon(&proof));
    order_free(&order);
    return proof_close(&proof, ok);
}

bool order_study(const char *path, const Problem *problem, Traffic *traffic, Error *error)
{
    Text text = {0};
    isl_ctx *ctx = quiet_context();
    isl_union_map *times = NULL;
    if (typed_read(path, LARGEST_FILE, &text, error))
        times = order_parse(ctx, text_string(&text), path, problem, error);
    text_free(&text);
    if (times)
        return study(ctx, times, problem, traffic, error);
    isl_ctx_free(ctx);
    return false;
}
