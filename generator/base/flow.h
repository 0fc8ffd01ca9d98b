/* Shares out goods among holders, as evenly as can be, where each good may go to only some of them.
 */
#ifndef BASE_FLOW_H
#define BASE_FLOW_H

#include <stddef.h>

/* The amount of a good that one holder has. */
typedef struct {
    size_t good, holder;
    double amount;
} FlowArc;

/* Takes one good, whose arcs these are, out of the holders' loads. It then pours `amount` of it
 * back, into the lowest. */
void flow_pour(FlowArc *arc, size_t arcs, double amount, double *load);

/* The arcs are in the order of their goods, and `load` includes their amounts. Moves the goods
 * until the highest load is least, and likewise the next highest. Fewer goods than holders end up
 * divided. */
void flow_balance(FlowArc *arc, size_t arcs, double *load, size_t holders);

#endif
