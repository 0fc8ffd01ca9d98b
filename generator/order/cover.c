/* The positions are cut along the sides of the pieces' boxes, until few pieces meet each part. */
#include "order/cover.h"

#include "base/memory.h"

#include <stdlib.h>

enum { FEW_PIECES = 4 };

typedef struct {
    const Proof *proof;
    const Order *order;
    isl_set *positions;
} CoverProof;

/* A box, and the pieces whose own boxes meet it. */
typedef struct {
    PositionBox box;
    const OrderPiece **piece;
    size_t count;
} CoverPart;

static bool boxes_meet(const PositionBox *a, const PositionBox *b)
{
    for (int axis = 0; axis < AXES; axis++)
        if (!spans_meet(a->side[axis], b->side[axis]))
            return false;
    return true;
}

/* The caller frees the list of pieces. */
static CoverPart narrowed(const CoverPart *whole, int axis, Span side)
{
    CoverPart part = {.box = whole->box};
    part.box.side[axis] = side;
    for (size_t i = 0; i < whole->count; i++)
        if (boxes_meet(&whole->piece[i]->box, &part.box))
            APPEND(part.piece, part.count, whole->piece[i]);
    return part;
}

/* The most pieces that either half would have. */
static size_t larger_half(const CoverPart *part, int axis, int64_t cut)
{
    size_t before = 0, after = 0;
    for (size_t i = 0; i < part->count; i++) {
        before += part->piece[i]->box.side[axis].first < cut;
        after += part->piece[i]->box.side[axis].last > cut;
    }
    return before > after ? before : after;
}

/* Tries the sides of a sample of the pieces. False if none leaves fewer in both halves. */
static bool find_cut(const CoverPart *part, int *best_axis, int64_t *best_cut)
{
    enum { SAMPLES = 16 };
    size_t best = part->count;
    for (size_t i = 0; i < part->count; i += 1 + part->count / SAMPLES) {
        for (int side = 0; side < 2 * AXES; side++) {
            const Span span = part->piece[i]->box.side[side / 2];
            const int64_t cut = side % 2 ? span.last : span.first;
            const size_t larger = larger_half(part, side / 2, cut);
            if (larger < best) {
                best = larger;
                *best_axis = side / 2;
                *best_cut = cut;
            }
        }
    }
    return best < part->count;
}

static bool prove_by_isl(const CoverProof *cover, const CoverPart *part)
{
    isl_set *missed = positions_within(isl_set_copy(cover->positions), &part->box);
    for (size_t i = 0; i < part->count; i++)
        missed = isl_set_subtract(missed, isl_map_domain(isl_map_copy(part->piece[i]->placed)));
    isl_union_map *position = isl_union_map_intersect_range(
        isl_union_map_copy(cover->order->position), isl_union_set_from_set(missed));
    return proof_require_none(cover->proof, isl_union_map_domain(position),
                              "%s has no time, so it never runs");
}

/* Frees the part's list of pieces. */
static bool prove_part(const CoverProof *cover, CoverPart part)
{
    int axis = 0;
    int64_t cut = 0;
    bool ok;
    if (part.count > FEW_PIECES && find_cut(&part, &axis, &cut))
        ok = prove_part(cover, narrowed(&part, axis, (Span){part.box.side[axis].first, cut})) &&
             prove_part(cover, narrowed(&part, axis, (Span){cut, part.box.side[axis].last}));
    else
        ok = prove_by_isl(cover, &part);
    free(part.piece);
    return ok;
}

bool cover_prove(const Proof *proof, const Order *order)
{
    isl_union_set *positions = isl_union_map_range(isl_union_map_copy(order->position));
    CoverProof cover = {
        proof, order,
        isl_union_set_extract_set(positions, isl_space_set_alloc(order->ctx, 0, AXES))};
    isl_union_set_free(positions);
    CoverPart whole = {0};
    for (int axis = 0; axis < AXES; axis++)
        whole.box.side[axis] = (Span){-LARGEST_BOUND, LARGEST_BOUND};
    for (size_t i = 0; i < order->count; i++)
        APPEND(whole.piece, whole.count, &order->piece[i]);
    const bool ok = prove_part(&cover, whole);
    isl_set_free(cover.positions);
    return ok;
}
