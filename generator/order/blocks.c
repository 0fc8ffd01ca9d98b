/* Counts an order in blocks by the distinct words that each block touches. That is what optimal
 * replacement loads, if every word can be held from its first use to its last. */
#include "order/order.h"

#include "kernels/operands.h"

/* isl counts a set line by line, at some microseconds for each. */
enum { MOST_LINES = 1 << 22 };

typedef struct {
    isl_union_set *written, *overwritten; /* the second are never read first */
    isl_union_set *streamed;              /* read, and not written */
    bool by_terms; /* the second coordinate of each time is the instance's term */
} BlockWords;

static isl_union_set *accessed(const OrderPiece *piece, isl_union_map *access)
{
    return isl_union_set_apply(isl_union_set_from_set(isl_map_domain(isl_map_copy(piece->times))),
                               isl_union_map_copy(access));
}

static bool runs_by_terms(const OrderPiece *piece)
{
    if (isl_map_dim(piece->placed, isl_dim_out) < 2)
        return false;
    isl_map *agreeing = isl_map_equate(isl_map_universe(isl_map_get_space(piece->placed)),
                                       isl_dim_in, AXIS_P, isl_dim_out, 1);
    const bool all = isl_map_is_subset(piece->placed, agreeing) == isl_bool_true;
    isl_map_free(agreeing);
    return all;
}

static BlockWords words_of(const Order *order, const OrderPiece *piece, size_t count, bool clears)
{
    isl_union_set *none = isl_union_set_empty_ctx(order->ctx);
    BlockWords words = {isl_union_set_copy(none), isl_union_set_copy(none), none, true};
    for (const OrderPiece *it = piece; it < piece + count; it++) {
        isl_union_set *written = accessed(it, order->writes);
        if (clears && it->box.side[AXIS_P].first < 0)
            words.overwritten = isl_union_set_union(words.overwritten, isl_union_set_copy(written));
        words.streamed = isl_union_set_union(
            words.streamed,
            isl_union_set_subtract(accessed(it, order->reads), isl_union_set_copy(written)));
        words.written = isl_union_set_union(words.written, written);
        words.by_terms = words.by_terms && runs_by_terms(it);
    }
    words.written = isl_union_set_coalesce(words.written);
    words.streamed = isl_union_set_subtract(isl_union_set_coalesce(words.streamed),
                                            isl_union_set_copy(words.written));
    return words;
}

static isl_stat add_size(isl_set *set, void *total)
{
    isl_val *size = isl_set_count_val(set);
    isl_set_free(set);
    if (!size)
        return isl_stat_error;
    *(Wide *)total +=
        isl_val_cmp_si(size, INT64_MAX) > 0 ? (Wide)INT64_MAX + 1 : isl_val_get_num_si(size);
    isl_val_free(size);
    return isl_stat_ok;
}

static isl_stat add_rows(isl_set *set, void *total)
{
    return add_size(isl_set_project_out(set, isl_dim_set, 1, 1), total);
}

/* Takes `words`. A failure stays in isl's context, and voids the count when the order is closed. */
static Wide sum_over(isl_union_set *words, isl_stat (*add)(isl_set *, void *))
{
    Wide total = 0;
    isl_union_set_foreach_set(words, add, &total);
    isl_union_set_free(words);
    return total;
}

/* A streamed word serves the one term that is its column. So a block that runs by terms holds one
 * word of each streamed row at a time. Takes the words, and returns whether they can be held. */
static bool add_block(Cost *cost, BlockWords words, int64_t budget)
{
    const Wide rows = sum_over(isl_union_set_copy(words.streamed), add_rows),
               streamed = sum_over(words.streamed, add_size),
               written = sum_over(words.written, add_size);
    cost->loads += streamed + written - sum_over(words.overwritten, add_size);
    cost->stores += written;
    return written + (words.by_terms ? rows : streamed) <= budget;
}

/* Each piece must lie in one block, whose number is known exactly. */
static bool can_count(const Order *order)
{
    int64_t lines = 0;
    for (size_t i = 0; i < order->count; i++) {
        const OrderPiece *piece = &order->piece[i];
        if (span_size(piece->when) > 1 || piece->when.last > LARGEST_BOUND ||
            piece->when.first == -LARGEST_BOUND)
            return false;
        lines += span_size(piece->box.side[AXIS_I]);
    }
    return order->in_blocks && lines <= MOST_LINES;
}

Traffic order_count_blocks(const Order *order, const Problem *problem)
{
    const bool clears = !problem_reads(problem, kernel_result(problem->kernel));
    Cost cost = {0};
    bool held = can_count(order);
    for (size_t first = 0, count = 0; held && first < order->count; first += count) {
        const OrderPiece *piece = &order->piece[first];
        count = pieces_interleaved(piece, order->count - first);
        held = add_block(&cost, words_of(order, piece, count, clears), problem->budget);
    }
    if (!held || cost_moved(cost) > INT64_MAX)
        return (Traffic){0};
    return (Traffic){true, (int64_t)cost.loads, (int64_t)cost.stores};
}
