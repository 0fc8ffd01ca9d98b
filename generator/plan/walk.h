/* The one traversal of a tree of steps. Every pass over a plan is a visitor of it. */
#ifndef PLAN_WALK_H
#define PLAN_WALK_H

#include "base/integer.h"
#include "plan/step.h"
#include "plan/update.h"

/* The indices [first, last). */
typedef struct {
    int64_t first, last;
} Span;

static inline int64_t span_size(Span span)
{
    return span.last - span.first;
}

/* What each range is bound to. */
typedef struct {
    Span range[RANGE_COUNT];
    int64_t height; /* of the rectangles of a strip */
} Scope;

Scope scope_of(const Problem *problem);

static inline Span scope_span(const Scope *scope, Extent extent)
{
    const Span *first = &scope->range[extent.first.range], *last = &scope->range[extent.last.range];
    return (Span){extent.first.is_end ? first->last : first->first,
                  extent.last.is_end ? last->last : last->first};
}

/* Tile `index` of a listed tiling, which may be empty. */
Span scope_listed_tile(const Scope *scope, const Tiling *tiling, size_t index);

/* How many steps a visit stands for, modulo 2^128. It may be negative: see Walk.samples. */
__extension__ typedef unsigned __int128 Weight;

static inline Weight weight_of(Wide count)
{
    return (Weight)count;
}

typedef struct {
    const Step *step;
    const Scope *scope;
    Weight weight;
    const Update *update; /* of a STEP_DESIGN */
} Visit;

typedef struct {
    /* Is given each step that has work, before its children. It returns false to leave those out.
     */
    bool (*visit)(void *context, const Visit *visit);
    void *context;
    /* If set, is given each step that its guard leaves out. */
    void (*skip)(void *context, const Step *step);
    /* The update of so many rows. A walk leaves out a design that this does not find. */
    const Update *(*find_update)(const void *table, int64_t rows);
    const void *table;
    /* Visits only a few tiles of each nest, and one zone of each size. Between a nest's first and
     * last tiles, any count of words is a polynomial in the tile's number, so those few give its
     * exact sum, by Newton's formula, if each is multiplied by its weight. They also include every
     * shape of block that there is. */
    bool samples;
} Walk;

void walk_step(const Walk *walk, const Step *step, Scope scope);

#endif
