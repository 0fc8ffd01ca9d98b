/* Shows that an order leaves no instance out. */
#ifndef ORDER_COVER_H
#define ORDER_COVER_H

#include "order/order.h"

bool cover_prove(const Proof *proof, const Order *order);

#endif
