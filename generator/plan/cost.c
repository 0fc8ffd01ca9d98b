#include "plan/cost.h"

#include "kernels/operands.h"

static Wide add_times(Wide total, Wide part, Weight weight)
{
    return (Wide)((Weight)total + (Weight)part * weight);
}

void cost_add(Cost *total, Cost part, Weight weight)
{
    total->loads = add_times(total->loads, part.loads, weight);
    total->stores = add_times(total->stores, part.stores, weight);
    total->streamed = add_times(total->streamed, part.streamed, weight);
    total->peak = max(total->peak, part.peak);
}

/* The pairs (i, p) with p ≤ i, where i is below `rows` and p is below `terms`. */
static Wide lower_corner(int64_t rows, int64_t terms)
{
    return triangle(min(rows, terms)) + (Wide)max(rows - terms, 0) * terms;
}

int64_t block_words(const Block *block, const Blocking *blocking, int64_t rows, int64_t columns,
                    int64_t terms)
{
    switch (block->shape) {
    case BLOCK_TILE:
        return blocking_tile_words(blocking, rows, columns);
    case BLOCK_TRIANGLE:
        return blocking_triangle_words(blocking, rows);
    case BLOCK_TRAPEZOID:
        return blocking_block_words(blocking, (int64_t)lower_corner(rows, columns), rows);
    case BLOCK_CLIPPED:
        return blocking_clipped_words(blocking, rows);
    case BLOCK_MIRRORED:
        return blocking_mirrored_words(blocking, block->start == START_SCALED ? rows : rows + terms,
                                       columns);
    default:
        return min(rows, blocking->panel);
    }
}

static Wide lower_words(Span rows, Span terms)
{
    return lower_corner(rows.last, terms.last) - lower_corner(rows.first, terms.last) -
           lower_corner(rows.last, terms.first) + lower_corner(rows.first, terms.first);
}

Wide view_words(View view, Span rows, Span terms)
{
    if (view.shape == VIEW_LOWER || view.shape == VIEW_UPPER)
        return view.shape == VIEW_LOWER ? lower_words(rows, terms) : lower_words(terms, rows);
    return (Wide)span_size(rows) * span_size(terms);
}

static bool reads_start(const Block *block, const Problem *problem, Span terms)
{
    if (block->start == START_SCALED && terms.first == 0)
        return problem_reads(problem, kernel_result(problem->kernel));
    return !block_overwrites(block);
}

/* A mirrored block on the diagonal, which is the one that scales, has the same rows as terms. */
static Cost mirrored_cost(const Block *block, const Problem *problem, Span rows, Span columns,
                          Span terms)
{
    bool diagonal = block->start == START_SCALED;
    int64_t height = span_size(rows) + (diagonal ? 0 : span_size(terms));
    Cost cost = {.stores = (Wide)height * span_size(columns)};
    cost.streamed = cost.stores + lower_words(rows, terms);
    cost.loads = cost.streamed +
                 (reads_start(block, problem, diagonal ? (Span){0} : terms) ? cost.stores : 0);
    return cost;
}

Cost product_cost(const Block *block, const Problem *problem, const Blocking *blocking, Span rows,
                  Span columns, Span terms)
{
    Cost cost = {.stores = block->shape == BLOCK_TILE
                               ? (Wide)span_size(rows) * span_size(columns)
                               : lower_corner(span_size(rows), span_size(columns))};
    Wide source = view_words(block->left, rows, terms);
    if (block->shape == BLOCK_TILE || block->shape == BLOCK_CLIPPED)
        source += view_words(block->right, columns, terms);
    cost.streamed = source * blocking_streamed(blocking, 1, 0) +
                    (Wide)span_size(terms) * blocking_streamed(blocking, 0, 1);
    if (block->finish == FINISH_SOLVE)
        cost.streamed += triangle(span_size(columns));
    cost.loads = cost.streamed + (reads_start(block, problem, terms) ? cost.stores : 0);
    return cost;
}

Cost visit_cost(const Visit *visit, const Problem *problem, const Blocking *blocking)
{
    const Step *step = visit->step;
    const Block *block = step->block;
    if (!block)
        return (Cost){0};
    Span rows = scope_span(visit->scope, step->rows), terms = scope_span(visit->scope, step->terms);
    Span columns = scope_span(visit->scope, step->columns);
    Cost cost = {.loads = span_size(rows)};
    if (visit->update) {
        cost.stores = triangle(span_size(rows));
        cost.streamed = (Wide)visit->update->cost.streamed * span_size(terms);
        cost.loads = cost.streamed + (reads_start(block, problem, terms) ? cost.stores : 0);
        cost.peak = visit->update->cost.peak;
        return cost;
    }
    if (block->shape == BLOCK_MIRRORED)
        cost = mirrored_cost(block, problem, rows, columns, terms);
    else if (block->shape != BLOCK_DIAGONAL)
        cost = product_cost(block, problem, blocking, rows, columns, terms);
    cost.peak = block_words(block, blocking, span_size(rows), span_size(columns), span_size(terms));
    return cost;
}

typedef struct {
    const Problem *problem;
    const Blocking *blocking;
    Cost total;
} CostSum;

static bool add_visit(void *context, const Visit *visit)
{
    CostSum *sum = context;
    if (visit->step->block)
        cost_add(&sum->total, visit_cost(visit, sum->problem, sum->blocking), visit->weight);
    return !visit->step->block;
}

Cost step_cost(const Step *step, Scope scope, const Problem *problem, const Blocking *blocking,
               const Walk *updates)
{
    CostSum sum = {.problem = problem, .blocking = blocking};
    Walk walk = updates ? *updates : (Walk){0};
    walk.visit = add_visit;
    walk.context = &sum;
    walk.samples = true;
    walk_step(&walk, step, scope);
    return sum.total;
}

/* The term is not the first, so that the result's earlier value does not matter. */
Streaming design_strip_cost(const Step *design, const Problem *problem, const Blocking *blocking,
                            int64_t head, int64_t rows)
{
    const Scope scope = {
        .range = {[RANGE_TRIANGLE] = {0, rows}, [RANGE_TERMS] = {1, 2}, [RANGE_HEAD] = {0, head}}};
    const Cost cost = step_cost(design->child[0], scope, problem, blocking, NULL);
    return (Streaming){(int64_t)cost.streamed, cost.peak};
}
