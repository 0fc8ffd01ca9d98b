#include "plan/layout.h"

#include "base/integer.h"

#include <string.h>

/* Below this budget, the two copies of even a narrow panel cost more than packing gains. */
enum { LEAST_PACKED_BUDGET = 2048, NARROWEST_PANEL = 8 };

/* Added one at a time, so many terms of f32 would lose most of their digits. */
enum { LEAST_LONG_SUM = 1 << 20 };

/* Dot products pay while rows are few, so that packing would be much of the work, and long, so
 * that summing across a vector is not. */
enum { MOST_DOTTED_ROWS = 56, LEAST_DOTTED_VECTORS = 16, DOTTED_ROW_BYTES = 16384 };

int64_t layout_block_words(const Layout *layout, int64_t resident, int64_t rows)
{
    Wide words = resident + (Wide)layout->copies * layout->panel * round_up(rows, layout->sliver);
    return words > INT64_MAX ? INT64_MAX : (int64_t)words;
}

int64_t layout_triangle_words(const Layout *layout, int64_t side)
{
    return layout_block_words(layout, triangle(side), side);
}

int64_t layout_tile_words(const Layout *layout, int64_t height, int64_t width)
{
    return layout_block_words(layout, height * width, round_up(width, layout->sliver) + height);
}

int64_t layout_groups_words(const Layout *layout, int64_t rows, int64_t k, int64_t diagonal)
{
    int64_t b = rows / k, larger = rows % k;
    int64_t within_groups = k * b * b + larger * (2 * b + 1);
    return layout_block_words(layout, (rows * rows - within_groups) / 2 + triangle(diagonal), rows);
}

typedef struct {
    const Layout *layout;
    int64_t budget;
} Room;

static bool tile_fits(const void *context, int64_t side)
{
    const Room *room = context;
    return layout_tile_words(room->layout, side, side) <= room->budget;
}

static bool triangle_fits(const void *context, int64_t side)
{
    const Room *room = context;
    return layout_triangle_words(room->layout, side) <= room->budget;
}

Layout layout_with_sides(const Problem *problem, Layout layout)
{
    Room room = {&layout, problem->budget};
    layout.tile = largest_passing(max(problem->n, 1), tile_fits, &room);
    layout.whole = largest_passing(problem->n, triangle_fits, &room);
    return layout;
}

static Layout unpacked(const Problem *problem, Method method, int64_t panel)
{
    return layout_with_sides(problem, (Layout){.method = method,
                                               .copies = 1,
                                               .panel = panel,
                                               .lanes = problem_lanes(problem),
                                               .sliver = 1,
                                               .lines = 1,
                                               .across = 1});
}

static Layout packed(const Problem *problem, int64_t panel, int64_t lanes, int64_t lines)
{
    int64_t sliver = max(lanes, lines),
            across = max(problem_tuning(problem)->vectors * lanes / sliver, 1);
    return layout_with_sides(problem, (Layout){.method = METHOD_PACKED,
                                               .copies = 2,
                                               .panel = panel,
                                               .lanes = lanes,
                                               .sliver = sliver,
                                               .lines = lines,
                                               .across = across});
}

/* Then the triangle is never cut up if it fits, and no tile need fit beside it. */
static bool keeps_triangle_whole(const Problem *problem)
{
    bool square = strcmp(problem->schedule, "square") == 0 && !problem_has_overrides(problem);
    return problem->n <= 1 || square || problem_is_unforced(problem);
}

static bool holds_a_block(const Problem *problem, const Layout *layout)
{
    return layout->tile > 0 || (layout->whole == problem->n && keeps_triangle_whole(problem));
}

/* Padding must be a small part of a tile, and Cholesky finishes whole slivers of columns. */
static bool suits(const Problem *problem, const Layout *layout)
{
    if (problem->kernel == KERNEL_CHOLESKY && layout->sliver > layout->panel)
        return false;
    return holds_a_block(problem, layout) &&
           (layout->whole == problem->n || layout->tile >= 3 * layout->sliver);
}

static Layout layout_exactly(const Problem *problem, int64_t panel)
{
    if (panel == 1)
        return unpacked(problem, METHOD_COLUMNS, 1);
    Layout layout = packed(problem, panel, problem_lanes(problem), problem_tuning(problem)->lines);
    return suits(problem, &layout) ? layout : packed(problem, panel, 1, 1);
}

int64_t layout_widest_panel(const Problem *problem)
{
    return problem_tuning(problem)->panel_bytes / type_bytes(problem->type);
}

/* A narrow last panel would cost a whole sweep of the block, so they are made even. */
Layout layout_near(const Problem *problem, int64_t panel)
{
    int64_t m = problem_longest_row(problem), unit = max(problem_lanes(problem), NARROWEST_PANEL);
    panel = max(panel - panel % unit, NARROWEST_PANEL);
    if (problem->kernel == KERNEL_CHOLESKY)
        return layout_exactly(problem, min(panel, round_up(m, unit)));
    return layout_exactly(problem,
                          min(round_up(ceil_div(m, ceil_div(m, panel)), NARROWEST_PANEL), m));
}

/* Fails unless the whole triangle is one block, which any schedule but `auto` would cut up. */
static bool choose_dots(const Problem *problem, Layout *layout)
{
    int64_t n = problem->n, lanes = problem_lanes(problem);
    if (problem->kernel != KERNEL_SYRK || problem->exact_order ||
        problem_source_by_columns(problem) || !problem_is_unforced(problem) ||
        n > MOST_DOTTED_ROWS || lanes == 1)
        return false;
    int64_t cached = problem_tuning(problem)->inner_bytes / type_bytes(problem->type);
    int64_t room = min(problem->budget - triangle(n), cached) / max(n, 1) / lanes * lanes;
    int64_t panel =
        min(min(room, DOTTED_ROW_BYTES / type_bytes(problem->type)), problem_longest_row(problem));
    if (panel < LEAST_DOTTED_VECTORS * lanes)
        return false;
    *layout = unpacked(problem, METHOD_DOTS, panel);
    return true;
}

/* √S/12 columns spend about a quarter of S on a square tile's panels. In a cache, speed is all. */
static Layout default_packed(const Problem *problem)
{
    int64_t share = square_root(problem->budget) / (problem->in_cache ? 4 : 12);
    return layout_near(problem, min(share, layout_widest_panel(problem)));
}

static Layout default_layout(const Problem *problem)
{
    Layout layout;
    if (choose_dots(problem, &layout))
        return layout;
    if (problem->budget < LEAST_PACKED_BUDGET) {
        layout = layout_exactly(problem, NARROWEST_PANEL);
        bool long_sums =
            problem->type == TYPE_F32 && problem->m >= LEAST_LONG_SUM && !problem->exact_order;
        return long_sums && holds_a_block(problem, &layout) ? layout : layout_exactly(problem, 1);
    }
    return default_packed(problem);
}

/* The limit keeps the bytes of a message within an int. */
Layout layout_for_rank(const Problem *problem)
{
    enum { WIDEST_SENT_PANEL = 1 << 16 };
    Layout layout = problem->panel
                        ? layout_exactly(problem, min(min(problem->panel, WIDEST_SENT_PANEL),
                                                      problem_longest_row(problem)))
                    : problem->budget < LEAST_PACKED_BUDGET ? layout_exactly(problem, 1)
                                                            : default_packed(problem);
    return layout.method == METHOD_PACKED ? layout : packed(problem, 1, 1, 1);
}

bool layout_choose(const Problem *problem, Layout *layout, Error *error)
{
    *layout = problem->panel
                  ? layout_exactly(problem, min(problem->panel, problem_longest_row(problem)))
                  : default_layout(problem);
    if (holds_a_block(problem, layout)) {
        layout->tile = max(layout->tile, 1);
        return true;
    }
    int64_t least = layout_tile_words(layout, 1, 1);
    if (keeps_triangle_whole(problem))
        least = min(least, layout_triangle_words(layout, problem->n));
    return fail(error, STATUS_USAGE,
                "the budget is too small: -S or --memory gives %" PRId64 " words\n"
                "the least that works%s is -S %" PRId64 ", or --memory %" PRId64 "B",
                problem->budget, layout->panel > 1 ? " with this --panel" : "", least,
                least * type_bytes(problem->type));
}
