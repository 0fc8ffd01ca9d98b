/* An order is kept as its clauses, each with a box around its instances. isl's work grows with the
 * product of two maps' clauses, so the boxes choose the few pairs that it needs to see. */
#ifndef ORDER_PIECE_H
#define ORDER_PIECE_H

#include "plan/walk.h"

#include <isl/map.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/union_map.h>
#include <isl/val.h>

/* The coordinates of a position, as in Loops. */
enum { AXIS_I, AXIS_J, AXIS_P, AXES };

typedef struct {
    Span side[AXES];
} PositionBox;

/* Beyond this, a bound stands for all that are larger. No position is so large. */
#define LARGEST_BOUND ((int64_t)1 << 61)

/* Instances of one statement, of which there is at least one. */
typedef struct {
    isl_map *times;  /* instance -> time */
    isl_map *placed; /* position -> time */
    PositionBox box;
    Span when; /* holds the first coordinate of each time */
} OrderPiece;

/* Takes `times`. `position` is as in Loops. */
OrderPiece piece_create(isl_map *times, isl_union_map *position);
void piece_free(OrderPiece *piece);

const char *piece_statement(const OrderPiece *piece);

/* How many of the pieces, which are sorted by the start of their times, interleave with the first.
 * All of the rest run after those. */
size_t pieces_interleaved(const OrderPiece *piece, size_t count);

/* Takes the least and the greatest of some values, which may be infinite, and spans them. */
Span span_of_values(isl_val *least, isl_val *greatest);

/* The span of one coordinate of a set that is not empty. */
Span span_of_coordinate(isl_set *set, int coordinate);

static inline bool spans_meet(Span a, Span b)
{
    return a.first < b.last && b.first < a.last;
}

/* Takes `positions`, and keeps those in the box. */
isl_set *positions_within(isl_set *positions, const PositionBox *box);

#endif
