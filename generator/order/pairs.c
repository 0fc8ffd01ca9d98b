#include "order/pairs.h"

#include "base/memory.h"

#include <isl/aff.h>
#include <isl/ilp.h>
#include <isl/local_space.h>
#include <stdlib.h>
#include <string.h>

/* A convex part of a relation. gap[x][y] holds coordinate y of each sink's position, less
 * coordinate x of its source's. */
typedef struct {
    const char *source, *sink; /* statements */
    Span gap[AXES][AXES];
} RelationPart;

typedef struct {
    const Order *order;
    RelationPart *part;
    size_t count;
} RelationParts;

static Span gap_between(isl_set *pairs, unsigned x, unsigned y)
{
    isl_aff *gap = isl_aff_zero_on_domain(isl_local_space_from_space(isl_set_get_space(pairs)));
    gap = isl_aff_set_coefficient_si(gap, isl_dim_in, (int)x, -1);
    gap = isl_aff_set_coefficient_si(gap, isl_dim_in, (int)(AXES + y), 1);
    const Span span = span_of_values(isl_set_min_val(pairs, gap), isl_set_max_val(pairs, gap));
    isl_aff_free(gap);
    return span;
}

/* The names last as long as the relation. */
static isl_stat add_part(isl_basic_map *convex, void *argument)
{
    RelationParts *parts = argument;
    RelationPart part = {.source = isl_basic_map_get_tuple_name(convex, isl_dim_in),
                         .sink = isl_basic_map_get_tuple_name(convex, isl_dim_out)};
    isl_union_map *position = parts->order->position,
                  *placed = isl_union_map_from_basic_map(convex);
    placed = isl_union_map_apply_domain(placed, isl_union_map_copy(position));
    placed = isl_union_map_apply_range(placed, isl_union_map_copy(position));
    const isl_bool empty = isl_union_map_is_empty(placed);
    if (empty == isl_bool_false) {
        isl_set *pairs = isl_map_wrap(isl_map_from_union_map(isl_union_map_copy(placed)));
        for (unsigned x = 0; x < AXES; x++)
            for (unsigned y = 0; y < AXES; y++)
                part.gap[x][y] = gap_between(pairs, x, y);
        isl_set_free(pairs);
        APPEND(parts->part, parts->count, part);
    }
    isl_union_map_free(placed);
    return empty == isl_bool_error ? isl_stat_error : isl_stat_ok;
}

static isl_stat add_parts(isl_map *map, void *parts)
{
    const isl_stat status = isl_map_foreach_basic_map(map, add_part, parts);
    isl_map_free(map);
    return status;
}

static bool part_may_join(const RelationPart *part, const OrderPiece *source,
                          const OrderPiece *sink)
{
    for (int x = 0; x < AXES; x++) {
        for (int y = 0; y < AXES; y++) {
            const Span from = source->box.side[x], to = sink->box.side[y];
            if (!spans_meet(part->gap[x][y],
                            (Span){to.first - from.last + 1, to.last - from.first}))
                return false;
        }
    }
    return strcmp(part->source, piece_statement(source)) == 0 &&
           strcmp(part->sink, piece_statement(sink)) == 0;
}

static bool may_join(const RelationParts *parts, const OrderPiece *source, const OrderPiece *sink)
{
    for (size_t i = 0; i < parts->count; i++)
        if (part_may_join(&parts->part[i], source, sink))
            return true;
    return false;
}

bool pairs_prove(const Proof *proof, const Order *order, PairClaim claim)
{
    RelationParts parts = {.order = order};
    bool ok = isl_union_map_foreach_map(claim.relation, add_parts, &parts) == isl_stat_ok ||
              proof_abandon(proof);
    for (size_t a = 0; ok && a < order->count; a++) {
        for (size_t b = 0; ok && b < order->count; b++) {
            const OrderPiece *source = &order->piece[a], *sink = &order->piece[b];
            if (claim.is_suspect(source, sink) && may_join(&parts, source, sink))
                ok = claim.prove(proof, claim.relation, source, sink);
        }
    }
    free(parts.part);
    isl_union_map_free(claim.relation);
    return ok;
}
