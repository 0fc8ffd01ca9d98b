/* An order is legal if it runs each instance once, keeps every dependence, and has no race. */
#include "order/cover.h"
#include "order/pairs.h"

static isl_union_map *times_of(const OrderPiece *piece)
{
    return isl_union_map_from_map(isl_map_copy(piece->times));
}

static bool is_listed_first(const OrderPiece *source, const OrderPiece *sink)
{
    return source <= sink;
}

static bool prove_once(const Proof *proof, isl_union_map *same, const OrderPiece *source,
                       const OrderPiece *sink)
{
    (void)same;
    if (source == sink && isl_map_is_single_valued(source->times) == isl_bool_true)
        return true;
    isl_union_map *both = isl_union_map_union(times_of(source), times_of(sink));
    const bool ok = proof_runs_once(proof, both);
    isl_union_map_free(both);
    return ok;
}

static bool may_be_late(const OrderPiece *source, const OrderPiece *sink)
{
    return source->when.last > sink->when.first;
}

static bool prove_in_turn(const Proof *proof, isl_union_map *dependences, const OrderPiece *source,
                          const OrderPiece *sink)
{
    isl_union_map *reversed =
        isl_union_map_intersect(isl_union_map_copy(dependences),
                                isl_union_map_lex_ge_union_map(times_of(source), times_of(sink)));
    isl_union_map *with_times = isl_union_map_intersect_domain(
        isl_union_map_product(times_of(source), times_of(sink)), isl_union_map_wrap(reversed));
    return proof_require_none(proof, isl_union_map_wrap(with_times),
                              "%s must come before %s, but they run at times %s and %s");
}

static bool may_coincide(const OrderPiece *source, const OrderPiece *sink)
{
    return spans_meet(source->when, sink->when);
}

/* Instances that share a time run in parallel. The terms of a sum may come in any order, but not
 * at once. */
static bool prove_no_race(const Proof *proof, isl_union_map *terms, const OrderPiece *source,
                          const OrderPiece *sink)
{
    isl_union_map *together =
        isl_union_map_apply_range(times_of(source), isl_union_map_reverse(times_of(sink)));
    together = isl_union_map_intersect(together, isl_union_map_copy(terms));
    return proof_require_none(proof, isl_union_map_wrap(together),
                              "%s and %s write the same element at the same time");
}

static isl_union_map *same_instance(const Order *order)
{
    return isl_union_set_identity(isl_union_map_domain(isl_union_map_copy(order->position)));
}

static isl_union_map *terms_of_one_sum(const Order *order)
{
    return map_from_format(order->ctx, "{ update[i, j, p] -> update[i, j, q] : p < q }");
}

bool order_prove(const Proof *proof, const Order *order)
{
    return cover_prove(proof, order) &&
           pairs_prove(proof, order,
                       (PairClaim){same_instance(order), is_listed_first, prove_once}) &&
           pairs_prove(
               proof, order,
               (PairClaim){isl_union_map_copy(order->dependences), may_be_late, prove_in_turn}) &&
           pairs_prove(proof, order,
                       (PairClaim){terms_of_one_sum(order), may_coincide, prove_no_race});
}
