/* Finds the pairs of pieces that a relation between instances may join. */
#ifndef ORDER_PAIRS_H
#define ORDER_PAIRS_H

#include "order/order.h"

typedef struct {
    isl_union_map *relation;
    /* False if the pieces' times alone show that nothing is wrong. */
    bool (*is_suspect)(const OrderPiece *source, const OrderPiece *sink);
    bool (*prove)(const Proof *proof, isl_union_map *relation, const OrderPiece *source,
                  const OrderPiece *sink);
} PairClaim;

/* Proves the claim of every suspect pair that its relation may join, a piece with itself included.
 * Takes the relation. */
bool pairs_prove(const Proof *proof, const Order *order, PairClaim claim);

#endif
