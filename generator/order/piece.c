#include "order/piece.h"

#include <isl/ilp.h>

/* Takes `value`. One that isl could not find is `unknown`. */
static int64_t bound_of(isl_val *value, int64_t unknown)
{
    int64_t bound = unknown;
    if (value && isl_val_is_nan(value) == isl_bool_false)
        bound = isl_val_cmp_si(value, LARGEST_BOUND) > 0    ? LARGEST_BOUND
                : isl_val_cmp_si(value, -LARGEST_BOUND) < 0 ? -LARGEST_BOUND
                                                            : isl_val_get_num_si(value);
    isl_val_free(value);
    return bound;
}

Span span_of_values(isl_val *least, isl_val *greatest)
{
    return (Span){bound_of(least, -LARGEST_BOUND), bound_of(greatest, LARGEST_BOUND) + 1};
}

Span span_of_coordinate(isl_set *set, int coordinate)
{
    isl_val *fixed = isl_set_plain_get_val_if_fixed(set, isl_dim_set, (unsigned)coordinate);
    if (isl_val_is_int(fixed) == isl_bool_true)
        return span_of_values(isl_val_copy(fixed), fixed);
    isl_val_free(fixed);
    return span_of_values(isl_set_dim_min_val(isl_set_copy(set), coordinate),
                          isl_set_dim_max_val(isl_set_copy(set), coordinate));
}

OrderPiece piece_create(isl_map *times, isl_union_map *position)
{
    isl_union_map *placed = isl_union_map_apply_domain(isl_union_map_from_map(isl_map_copy(times)),
                                                       isl_union_map_copy(position));
    OrderPiece piece = {times, isl_map_from_union_map(placed), .when = {0, 1}};
    isl_set *positions = isl_map_domain(isl_map_copy(piece.placed));
    for (int axis = 0; axis < AXES; axis++)
        piece.box.side[axis] = span_of_coordinate(positions, axis);
    isl_set_free(positions);
    isl_set *pairs = isl_map_wrap(isl_map_copy(piece.placed));
    if (isl_set_dim(pairs, isl_dim_set) > AXES)
        piece.when = span_of_coordinate(pairs, AXES);
    isl_set_free(pairs);
    return piece;
}

void piece_free(OrderPiece *piece)
{
    isl_map_free(piece->times);
    isl_map_free(piece->placed);
}

const char *piece_statement(const OrderPiece *piece)
{
    return isl_map_get_tuple_name(piece->times, isl_dim_in);
}

size_t pieces_interleaved(const OrderPiece *piece, size_t count)
{
    size_t taken = 1;
    for (int64_t end = piece->when.last; taken < count && piece[taken].when.first < end; taken++)
        end = max(end, piece[taken].when.last);
    return taken;
}

isl_set *positions_within(isl_set *positions, const PositionBox *box)
{
    isl_ctx *ctx = isl_set_get_ctx(positions);
    for (unsigned axis = 0; ctx && axis < AXES; axis++) {
        const Span side = box->side[axis];
        positions = isl_set_lower_bound_val(positions, isl_dim_set, axis,
                                            isl_val_int_from_si(ctx, side.first));
        positions = isl_set_upper_bound_val(positions, isl_dim_set, axis,
                                            isl_val_int_from_si(ctx, side.last - 1));
    }
    return positions;
}
