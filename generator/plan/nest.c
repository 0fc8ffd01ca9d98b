#include "plan/nest.h"

#include <string.h>

const Primitive primitives[PRIMITIVE_COUNT] = {
    {"update_tile", "update_tile", WORK_UPDATE, 2, true},
    {"update_triangle", "update_triangle", WORK_UPDATE, 1, true},
    {"update_whole", "update_triangle", WORK_UPDATE, 1, false},
    {"solve_tile", "solve_tile", WORK_FINISH, 2, true},
    {"factor_triangle", "factor_triangle", WORK_FINISH, 1, true},
    {"factor_whole", "factor_triangle", WORK_FINISH, 1, false},
    {"update_trailing", "update_trailing", WORK_TRAILING, 1, false},
};

const Primitive *primitive_named(const char *name)
{
    for (int i = 0; name && i < PRIMITIVE_COUNT; i++)
        if (strcmp(name, primitives[i].name) == 0)
            return &primitives[i];
    die("internal error: a nest calls something that is no primitive");
}

/* Writes `nest` with the layout's numbers for T, the tile's side, and K, the whole triangle's. */
static char *with_sizes(const char *nest, const Layout *layout)
{
    Text text = {0};
    for (; *nest; nest++) {
        if (*nest == 'T' || *nest == 'K')
            text_add(&text, "%" PRId64, *nest == 'T' ? layout->tile : layout->whole);
        else
            text_add_bytes(&text, nest, 1);
    }
    return text_take(&text);
}

char *nest_strip(const Layout *layout)
{
    return with_sizes("[top, head, end] -> {"
                      "  update_tile[i, head, end, j, top, head] -> [0, i, j] :"
                      "    head <= i < end and (i - head) mod T = 0 and"
                      "    top <= j < head and (j - top) mod T = 0;"
                      "  update_tile[i, head, end, j, head, end] -> [1, i, j] :"
                      "    head <= j < i < end and (i - head) mod T = 0 and"
                      "    (j - head) mod T = 0 and end - head > K;"
                      "  update_triangle[i, head, end] -> [1, i, i] :"
                      "    head <= i < end and (i - head) mod T = 0 and end - head > K;"
                      "  update_whole[head, end] -> [2, 0, 0] : 0 < end - head <= K }",
                      layout);
}

Streaming nest_strip_cost(const Layout *layout, int64_t head, int64_t rows)
{
    int64_t t = layout->tile, strip = rows - head, tiles = ceil_div(strip, t);
    if (strip == 0)
        return (Streaming){0};
    Streaming cost = {strip, layout_triangle_words(layout, strip)};
    if (strip > layout->whole && tiles > 1)
        cost = (Streaming){strip * tiles, max(layout_triangle_words(layout, t),
                                              layout_tile_words(layout, min(strip - t, t), t))};
    if (head > 0) {
        cost.streamed += tiles * head + strip * ceil_div(head, t);
        cost.peak = max(cost.peak, layout_tile_words(layout, min(strip, t), min(head, t)));
    }
    return cost;
}

/* The grid is anchored at `last`, so the narrow column of tiles comes first, where it has nothing
 * to stream. Columns are the middle loop, and rows the inner. */
char *nest_stage(const Layout *layout)
{
    return with_sizes("[first, last, n] -> {"
                      "  factor_whole[first, last] -> [0, 0, 0] : last - first <= K;"
                      "  factor_triangle[j, first, last] -> [1, j, j] :"
                      "    first - T < j < last and (last - j) mod T = 0 and last - first > K;"
                      "  solve_tile[i, first, last, j, first, last] -> [1, j, i] :"
                      "    first - T < j < i < last and (last - j) mod T = 0 and"
                      "    (last - i) mod T = 0 and last - first > K;"
                      "  solve_tile[i, last, n, j, first, last] -> [2, j, i] :"
                      "    first - T < j < last and (last - j) mod T = 0 and"
                      "    last <= i < n and (i - last) mod T = 0;"
                      "  update_trailing[last, n] -> [3, 0, 0] : last < n }",
                      layout);
}

Cost cost_add(Cost a, Cost b)
{
    return (Cost){a.loads + b.loads, a.stores + b.stores, max(a.peak, b.peak)};
}

/* A stage's columns: a first tile of `narrow` columns, then `full` tiles of t. Full tile e streams
 * narrow + e·t earlier columns, so sums over e bring in the binomials of `full`. */
typedef struct {
    int64_t narrow, full;
    Wide pairs, triples;
} Columns;

static Columns cut_columns(int64_t width, int64_t t)
{
    int64_t full = (width - 1) / t;
    Wide pairs = (Wide)full * (full - 1) / 2;
    return (Columns){width - full * t, full, pairs, pairs * (full - 2) / 3};
}

Cost nest_factor_cost(const Layout *layout, int64_t width)
{
    int64_t t = layout->tile;
    Columns cut = cut_columns(width, t);
    Cost cost = {triangle(width), triangle(width), layout_triangle_words(layout, width)};
    if (width <= layout->whole || cut.full == 0)
        return cost;
    Wide earlier =
        (Wide)t * (cut.narrow * (cut.full + 2 * cut.pairs) + t * (cut.pairs + 2 * cut.triples));
    Wide factors = (Wide)cut.full * triangle(cut.narrow) + cut.pairs * triangle(t);
    cost.loads += earlier + factors;
    cost.peak = max(layout_triangle_words(layout, t),
                    layout_tile_words(layout, t, cut.full > 1 ? t : cut.narrow));
    return cost;
}

Cost nest_solve_cost(const Layout *layout, int64_t width, int64_t below)
{
    if (below == 0)
        return (Cost){0};
    int64_t t = layout->tile, tiles = ceil_div(below, t), resident = width * below;
    Columns cut = cut_columns(width, t);
    Wide earlier = ((Wide)cut.narrow * cut.full + t * cut.pairs) * (below + tiles * t);
    Wide factors = tiles * (triangle(cut.narrow) + (Wide)cut.full * triangle(t));
    return (Cost){resident + earlier + factors, resident,
                  layout_tile_words(layout, min(below, t), min(width, t))};
}
