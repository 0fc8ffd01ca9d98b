/* The loops that isl's AST builder makes of an order, as C. */
#ifndef EMIT_ORDER_LOOPS_H
#define EMIT_ORDER_LOOPS_H

#include "order/order.h"

/* Both add lines at `depth`, and fail only if isl does. The second adds the instances that scale
 * by beta alone, in the order of storage. */
bool write_order_loops(Text *text, int depth, const Order *order, const Problem *problem);
bool write_scaling_loops(Text *text, int depth, const Order *order, const Problem *problem);

#endif
