#include "plan/layout.h"

#include "base/integer.h"

/* Below this budget, the two copies of even a narrow panel cost more than packing gains. */
enum { LEAST_PACKED_BUDGET = 2048, NARROWEST_PANEL = 8, WIDEST_PANEL_BYTES = 2048 };

int64_t layout_block_words(const Layout *layout, int64_t resident, int64_t rows)
{
    int64_t copies = layout->panel == 1 ? 1 : 2;
    Wide words = resident + (Wide)copies * layout->panel * round_up(rows, layout->sliver);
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

int64_t layout_groups_words(const Layout *layout, int64_t rows, int64_t k)
{
    int64_t b = rows / k, larger = rows % k;
    int64_t within_groups = k * b * b + larger * (2 * b + 1);
    return layout_block_words(layout, (rows * rows - within_groups) / 2, rows);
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

/* √S/12 columns spend about a quarter of S on a square tile's panels. Past 2 KiB a row, a wider
 * panel makes neither the reads nor the micro-kernel faster. */
static int64_t default_panel(const Problem *problem)
{
    if (problem->budget < LEAST_PACKED_BUDGET)
        return 1;
    int64_t widest = WIDEST_PANEL_BYTES / type_bytes(problem->type);
    int64_t panel = min(square_root(problem->budget) / 12, widest);
    return max(panel - panel % NARROWEST_PANEL, NARROWEST_PANEL);
}

static Layout layout_with(const Problem *problem, int64_t panel, int64_t lanes, int64_t vectors)
{
    Layout layout = {.panel = panel, .lanes = lanes, .sliver = panel == 1 ? 1 : lanes * vectors};
    layout.lines = problem->target->tile_lines;
    while (layout.sliver % layout.lines != 0)
        layout.lines /= 2;
    /* Cholesky finishes whole slivers of columns, so a remainder would go unused. */
    if (problem->kernel == KERNEL_CHOLESKY && !problem->panel && panel >= layout.sliver)
        layout.panel -= panel % layout.sliver;
    Room room = {&layout, problem->budget};
    layout.tile = largest_passing(max(problem->n, 1), tile_fits, &room);
    layout.whole = largest_passing(problem->n, triangle_fits, &room);
    return layout;
}

/* Padding must be a small part of a tile. */
static bool suits(const Problem *problem, const Layout *layout)
{
    if (problem->kernel == KERNEL_CHOLESKY && layout->sliver > layout->panel)
        return false;
    return layout->whole == problem->n || layout->tile >= 3 * layout->sliver;
}

/* The widest register tile that suits, down to a single word. */
static Layout best_layout(const Problem *problem, int64_t panel)
{
    const Target *target = problem->target;
    int64_t lanes = max(target->vector_bytes / type_bytes(problem->type), 1);
    if (panel == 1)
        return layout_with(problem, 1, lanes, 1);
    for (int64_t vectors = target->tile_vectors; vectors > 0; vectors--) {
        Layout layout = layout_with(problem, panel, lanes, vectors);
        if (suits(problem, &layout))
            return layout;
    }
    return layout_with(problem, panel, 1, 1);
}

bool layout_choose(const Problem *problem, Layout *layout, Error *error)
{
    int64_t panel = problem->panel ? problem->panel : default_panel(problem);
    *layout = best_layout(problem, min(panel, max(problem->m, 1)));
    if (layout->tile > 0 || layout->whole == problem->n) {
        layout->tile = max(layout->tile, 1);
        return true;
    }
    int64_t least = min(layout_tile_words(layout, 1, 1), layout_triangle_words(layout, problem->n));
    return fail(error, STATUS_USAGE,
                "a budget of %" PRId64 " words is too small\n"
                "the least that works%s is -S %" PRId64 ", or --memory %" PRId64 "B",
                problem->budget, layout->panel > 1 ? " with this --panel" : "", least,
                least * type_bytes(problem->type));
}
