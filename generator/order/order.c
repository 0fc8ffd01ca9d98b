#include "order/order.h"

#include "base/memory.h"
#include "base/typed.h"
#include "kernels/operands.h"

#include <stdlib.h>

enum { LARGEST_FILE = 1 << 23 };

isl_union_map *order_with_sizes(isl_union_map *map, const Problem *problem)
{
    if (isl_union_map_dim(map, isl_dim_param) <= 0)
        return map;
    isl_union_set *sizes = set_from_format(isl_union_map_get_ctx(map),
                                           "[n, N, m, M, S] -> { [] : n = N = %" PRId64
                                           " and m = M = %" PRId64 " and S = %" PRId64 " }",
                                           problem->n, problem_depth(problem), problem->budget);
    return isl_union_map_project_out_all_params(
        isl_union_map_intersect_params(map, isl_union_set_params(sizes)));
}

static void adopt_model(Order *order, const Problem *problem)
{
    Model model = model_create(order->ctx, problem_first_loops(problem), problem->exact_order);
    order->position = order_with_sizes(isl_union_map_copy(model.position), problem);
    order->dependences = order_with_sizes(isl_union_map_copy(model.dependences), problem);
    order->reads = order_with_sizes(isl_union_map_copy(model.reads), problem);
    order->writes = order_with_sizes(isl_union_map_copy(model.writes), problem);
    model_free(&model);
}

/* Takes the clause. What it says of instances that the loops lack is ignored. */
static void add_clause(Order *order, isl_map *clause, isl_union_set *instances,
                       const Problem *problem)
{
    const char *name = isl_map_get_tuple_name(clause, isl_dim_out);
    order->in_blocks = name && isl_map_dim(clause, isl_dim_out) > 0;
    isl_union_map *times = isl_union_map_from_map(isl_map_reset_tuple_id(clause, isl_dim_out));
    times = isl_union_map_intersect_domain(order_with_sizes(times, problem),
                                           isl_union_set_copy(instances));
    if (isl_union_map_is_empty(times) == isl_bool_false)
        APPEND(order->piece, order->count,
               piece_create(isl_map_from_union_map(isl_union_map_copy(times)), order->position));
    isl_union_map_free(times);
}

static int compare_pieces(const void *left, const void *right)
{
    const OrderPiece *a = left, *b = right;
    int64_t order = a->when.first - b->when.first;
    for (int axis = 0; order == 0 && axis < AXES; axis++)
        order = a->box.side[axis].first - b->box.side[axis].first;
    return (order > 0) - (order < 0);
}

static void add_clauses(Order *order, isl_map_list *clauses, const Problem *problem)
{
    isl_union_set *instances = isl_union_map_domain(isl_union_map_copy(order->position));
    for (int i = 0; i < isl_map_list_size(clauses); i++)
        add_clause(order, isl_map_list_get_at(clauses, i), instances, problem);
    isl_union_set_free(instances);
    if (order->count > 0)
        qsort(order->piece, order->count, sizeof *order->piece, compare_pieces);
}

/* With beta = 1 scaling does nothing, so an order that never mentions it need not run it. */
static void excuse_scaling(Order *order, const Problem *problem)
{
    order->scales = problem->beta != 1;
    for (size_t i = 0; i < order->count; i++)
        order->scales = order->scales || order->piece[i].box.side[AXIS_P].first < 0;
    order->scaling = isl_union_map_intersect_range(isl_union_map_copy(order->position),
                                                   set_from_format(order->ctx, "{ [i, j, -1] }"));
    if (!order->scales)
        order->position =
            isl_union_map_subtract(order->position, isl_union_map_copy(order->scaling));
}

bool order_open(const char *path, const Problem *problem, Order *order, Error *error)
{
    *order = (Order){.ctx = quiet_context()};
    Text text = {0};
    isl_map_list *clauses = NULL;
    if (typed_read(path, LARGEST_FILE, &text, error))
        clauses = order_parse(order->ctx, text_string(&text), path, problem, error);
    text_free(&text);
    if (!clauses)
        return false;
    adopt_model(order, problem);
    add_clauses(order, clauses, problem);
    isl_map_list_free(clauses);
    excuse_scaling(order, problem);
    const Proof proof = {order->ctx, .error = error};
    return isl_ctx_last_error(order->ctx) == isl_error_none ? order_prove(&proof, order)
                                                            : proof_abandon(&proof);
}

bool order_close(Order *order, bool ok, Error *error)
{
    for (size_t i = 0; i < order->count; i++)
        piece_free(&order->piece[i]);
    free(order->piece);
    isl_union_map_free(order->position);
    isl_union_map_free(order->scaling);
    isl_union_map_free(order->dependences);
    isl_union_map_free(order->reads);
    isl_union_map_free(order->writes);
    return proof_close(&(Proof){order->ctx, .error = error}, ok);
}

bool order_study(const char *path, const Problem *problem, Traffic *traffic, Error *error)
{
    Order order;
    bool ok = order_open(path, problem, &order, error);
    if (ok)
        *traffic = order_count_blocks(&order, problem);
    ok = ok && (traffic->counted || order_trace(&order, problem, traffic) ||
                proof_abandon(&(Proof){order.ctx, .error = error}));
    return order_close(&order, ok, error);
}
