#include "base/flow.h"

#include "base/memory.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

/* The level falls each time that the holders above it are left out. */
void flow_pour(FlowArc *arc, size_t arcs, double amount, double *load)
{
    for (size_t i = 0; i < arcs; i++)
        load[arc[i].holder] -= arc[i].amount;
    double level = INFINITY;
    for (size_t below = arcs + 1;;) {
        double sum = amount;
        size_t count = 0;
        for (size_t i = 0; i < arcs; i++) {
            const bool is_low = load[arc[i].holder] <= level;
            sum += is_low ? load[arc[i].holder] : 0;
            count += is_low;
        }
        if (count >= below || count == 0)
            break;
        below = count;
        level = sum / (double)count;
    }
    for (size_t i = 0; i < arcs; i++) {
        arc[i].amount = level > load[arc[i].holder] ? level - load[arc[i].holder] : 0;
        load[arc[i].holder] += arc[i].amount;
    }
}

static size_t good_end(const FlowArc *arc, size_t arcs, size_t first)
{
    size_t end = first;
    while (end < arcs && arc[end].good == arc[first].good)
        end++;
    return end;
}

/* Pours every good again, and returns how much the sum of the loads' squares fell. */
static double pour_all(FlowArc *arc, size_t arcs, double *load)
{
    double change = 0;
    for (size_t first = 0, end; first < arcs; first = end) {
        end = good_end(arc, arcs, first);
        double amount = 0, squares = 0;
        for (size_t i = first; i < end; i++) {
            amount += arc[i].amount;
            squares += load[arc[i].holder] * load[arc[i].holder];
        }
        flow_pour(arc + first, end - first, amount, load);
        for (size_t i = first; i < end; i++)
            squares -= load[arc[i].holder] * load[arc[i].holder];
        change += squares;
    }
    return change;
}

/* The arcs with an amount, as trees whose nodes are the holders and then the goods. */
typedef struct {
    FlowArc *arc;
    size_t holders;
    size_t *up; /* for each node, the arc to its parent; or NONE */
} Forest;

#define NONE SIZE_MAX

static size_t parent_of(const Forest *forest, size_t node)
{
    const FlowArc *arc = &forest->arc[forest->up[node]];
    return node < forest->holders ? forest->holders + arc->good : arc->holder;
}

/* Makes the node the root of its tree. */
static void uproot(const Forest *forest, size_t node)
{
    for (size_t from = NONE;;) {
        const size_t up = forest->up[node], parent = up == NONE ? NONE : parent_of(forest, node);
        forest->up[node] = from;
        if (up == NONE)
            return;
        from = up;
        node = parent;
    }
}

/* Adds an arc. If that closes a cycle, goods move around it until one of its arcs is empty. */
static void add_arc(const Forest *forest, size_t index)
{
    FlowArc *arc = forest->arc;
    const size_t good = forest->holders + arc[index].good;
    uproot(forest, good);
    size_t node = arc[index].holder, least = NONE;
    double moved = arc[index].amount;
    for (; forest->up[node] != NONE; node = parent_of(forest, node)) {
        if (node >= forest->holders && arc[forest->up[node]].amount < moved) {
            moved = arc[forest->up[node]].amount;
            least = node;
        }
    }
    if (node == good) {
        arc[index].amount -= moved;
        for (node = arc[index].holder; node != good; node = parent_of(forest, node))
            arc[forest->up[node]].amount += node < forest->holders ? moved : -moved;
        if (least == NONE)
            return;
        forest->up[least] = NONE;
    }
    forest->up[good] = index;
}

/* Pouring is coordinate descent on the sum of the loads' squares. */
void flow_balance(FlowArc *arc, size_t arcs, double *load, size_t holders)
{
    const double most_steps = 2e7, precision = 5e-5;
    if (arcs == 0)
        return;
    double highest = 0;
    for (size_t i = 0; i < holders; i++)
        highest = fmax(highest, load[i]);
    for (size_t steps = 0; (double)steps < most_steps; steps += arcs)
        if (pour_all(arc, arcs, load) <= highest * highest * precision * precision)
            break;
    const size_t nodes = holders + arc[arcs - 1].good + 1;
    Forest forest = {arc, holders, allocate(nodes, sizeof(size_t))};
    for (size_t node = 0; node < nodes; node++)
        forest.up[node] = NONE;
    for (size_t i = 0; i < arcs; i++)
        if (arc[i].amount > 0)
            add_arc(&forest, i);
    free(forest.up);
}
