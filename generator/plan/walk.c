#include "plan/walk.h"

#include "kernels/operands.h"

enum { MOST_SAMPLES = 8 };

Scope scope_of(const Problem *problem)
{
    return (Scope){{[RANGE_N] = {0, problem->n},
                    [RANGE_M] = {0, problem->m},
                    [RANGE_DEPTH] = {0, problem_depth(problem)}},
                   0};
}

static void visit_step(const Walk *walk, const Step *step, Scope *scope, Weight weight);

/* Each factor of the numerator is divided first, so that only the product wraps around. */
static Weight binomial(int64_t n, int k)
{
    int64_t factor[MOST_SAMPLES];
    for (int i = 0; i < k; i++)
        factor[i] = n - i;
    for (int64_t divisor = 2; divisor <= k; divisor++) {
        for (int64_t left = divisor, prime = 0; left > 1; left /= prime) {
            prime = least_prime_factor(left);
            int i = 0;
            while (i + 1 < k && factor[i] % prime != 0)
                i++;
            factor[i] /= prime;
        }
    }
    Weight product = 1;
    for (int i = 0; i < k; i++)
        product *= weight_of(factor[i]);
    return product;
}

/* The sum of a polynomial f of that degree over [0, count) is the sum of weight[s]·f(s). */
static void find_weights(int64_t count, int degree, Weight weight[MOST_SAMPLES])
{
    for (int k = 0; k <= degree; k++) {
        Weight term = binomial(count, k + 1);
        weight[k] = 0;
        int64_t coefficient = 1;
        for (int s = k; s >= 0; s--) {
            weight[s] += term * weight_of(coefficient);
            coefficient = -coefficient * s / (k - s + 1);
        }
    }
}

static int64_t tile_size(const Tiling *tiling, const Scope *scope)
{
    return tiling->by_strip ? scope->height : tiling->size;
}

/* Tile `number` counts from the first that the nest takes. */
static void visit_tile(const Walk *walk, const Step *nest, Span range, int64_t count,
                       int64_t number, Scope *scope, Weight weight)
{
    const Tiling *tiling = &nest->tiling;
    const int64_t size = tile_size(tiling, scope);
    int64_t index = tiling->descending ? count - 1 - number : number;
    int64_t at =
        tiling->short_first ? range.last - (count - index) * size : range.first + index * size;
    scope->range[nest->range] = (Span){max(at, range.first), min(at + size, range.last)};
    visit_step(walk, nest->child[0], scope, weight);
}

static void visit_tiles(const Walk *walk, const Step *nest, Scope *scope, Weight weight)
{
    const Span range = scope_span(scope, nest->extent);
    const int64_t count = ceil_div(span_size(range), tile_size(&nest->tiling, scope));
    const int degree = nest->height;
    if (!walk->samples || count <= degree + 3 || degree >= MOST_SAMPLES) {
        for (int64_t number = 0; number < count; number++)
            visit_tile(walk, nest, range, count, number, scope, weight);
        return;
    }
    Weight share[MOST_SAMPLES];
    find_weights(count - 2, degree, share);
    visit_tile(walk, nest, range, count, 0, scope, weight);
    for (int s = 0; s <= degree; s++)
        visit_tile(walk, nest, range, count, 1 + s, scope, weight * share[s]);
    visit_tile(walk, nest, range, count, count - 1, scope, weight);
}

Span scope_listed_tile(const Scope *scope, const Tiling *tiling, size_t index)
{
    const int64_t n = scope->range[RANGE_N].last;
    return (Span){tiling_row(tiling, index ? tiling->end[index - 1] : 0, n),
                  tiling_row(tiling, tiling->end[index], n)};
}

static void visit_listed(const Walk *walk, const Step *nest, Scope *scope, Weight weight)
{
    const Tiling *tiling = &nest->tiling;
    const Span extent = scope_span(scope, nest->extent);
    for (size_t i = 0; i < tiling->count; i++) {
        const Span tile = scope_listed_tile(scope, tiling, i);
        if (span_size(tile) == 0 || tile.first < extent.first || tile.first >= extent.last)
            continue;
        scope->range[nest->range] = tile;
        if (tiling->strip) {
            scope->range[RANGE_TRAPEZOID] =
                (Span){tile.first, tiling_row(tiling, tiling->strip[i].trapezoid_end,
                                              scope->range[RANGE_N].last)};
            scope->height = tiling->strip[i].height;
        }
        visit_step(walk, nest->child[0], scope, weight);
    }
}

static void visit_zones(const Walk *walk, const Visit *design, const Zones *zones)
{
    const int64_t top = design->scope->range[RANGE_TRIANGLE].first;
    for (int64_t i = 0; i < (walk->samples ? 1 : zones->count); i++) {
        Scope inner = *design->scope;
        int64_t first = top + zones->top + i * zones->rows;
        inner.range[RANGE_TRIANGLE] = (Span){first, first + zones->rows};
        visit_step(walk, design->step, &inner,
                   design->weight * weight_of(walk->samples ? zones->count : 1));
    }
}

static void visit_design(const Walk *walk, const Step *step, Scope *scope, Weight weight)
{
    const Span triangle = scope->range[RANGE_TRIANGLE];
    const Update *found =
        span_size(triangle) > 0 ? walk->find_update(walk->table, span_size(triangle)) : NULL;
    if (!found)
        return;
    const Visit visit = {step, scope, weight, found};
    scope->range[RANGE_HEAD] = (Span){triangle.first, triangle.first + found->head};
    if (!walk->visit(walk->context, &visit))
        return;
    Zones zones[MOST_ZONE_SIZES];
    for (int i = 0, sizes = update_zones(found, zones); i < sizes; i++)
        visit_zones(walk, &visit, &zones[i]);
    visit_step(walk, step->child[0], scope, weight);
}

static void visit_call(const Walk *walk, const Step *call, const Scope *scope, Weight weight)
{
    Scope inner = *scope;
    for (int i = 0; i < call->routine->parameters; i++)
        inner.range[call->routine->parameter[i]] = scope_span(scope, call->argument[i]);
    visit_step(walk, call->routine->body, &inner, weight);
}

static bool passes_guard(const Walk *walk, const Step *step, const Scope *scope)
{
    if (step->most == 0)
        return true;
    int64_t size = span_size(scope_span(scope, step->guard));
    bool passes = step->least <= size && size <= step->most;
    if (!passes && walk->skip)
        walk->skip(walk->context, step);
    return passes;
}

static void visit_step(const Walk *walk, const Step *step, Scope *scope, Weight weight)
{
    if (!passes_guard(walk, step, scope))
        return;
    if (step->kind == STEP_DESIGN) {
        visit_design(walk, step, scope, weight);
        return;
    }
    if (!walk->visit(walk->context, &(Visit){step, scope, weight, NULL}))
        return;
    if (step->kind == STEP_CALL)
        visit_call(walk, step, scope, weight);
    else if (step->kind == STEP_NEST)
        (step->tiling.end ? visit_listed : visit_tiles)(walk, step, scope, weight);
    else
        for (int i = 0; i < step->children; i++)
            visit_step(walk, step->child[i], scope, weight);
}

void walk_step(const Walk *walk, const Step *step, Scope scope)
{
    visit_step(walk, step, &scope, 1);
}
