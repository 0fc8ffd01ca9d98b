/* Where an element lies: in which array, in which of its lines, and where in that line. */
#ifndef REWRITE_MODEL_ADDRESS_H
#define REWRITE_MODEL_ADDRESS_H

#include "rewrite/read/polynomial.h"

typedef enum {
    ARRAY_SCALAR, /* a variable that the nest assigns */
    ARRAY_FLAT,   /* a[line * stride + position]; a vector has a stride of 1 */
    ARRAY_GRID,   /* a[line][position] */
    ARRAY_ROWS    /* the same, where a[line] is a pointer */
} ArrayKind;

typedef struct {
    ArrayKind kind;
    const Node *base;
    Polynomial line, position;
    int64_t extent; /* of a grid's lines, if that is a constant */
} Address;

/* The address as it is written, so that a flat one has only a position. False unless it is in an
 * array that stays put. */
bool address_of(const Node *element, Address *address);

/* The stride that the nest's subscripts of a flat array suggest. It is never zero. */
Polynomial address_stride(const Tree *tree, const Node *base);

/* Moves the position's multiples of the stride to the line, but for those that are constant. */
void address_divide(Address *address, const Polynomial *stride);

#endif
