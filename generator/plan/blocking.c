#include "plan/blocking.h"

#include "kernels/operands.h"

#include <math.h>
#include <string.h>

enum { PANEL_UNIT = 8 };

/* A piece is long, so that a file gives it in few reads, but a small part of the budget. */
enum { PIECE_PANELS = 16 };

/* Added one at a time, so many terms of f32 would lose most of their digits. */
enum { LEAST_LONG_SUM = 1 << 20 };

int64_t blocking_block_words(const Blocking *blocking, int64_t resident, int64_t rows)
{
    if (blocking->method == METHOD_DIRECT)
        return blocking->direct.words;
    const int64_t sliver = blocking->sliver;
    Wide held = (Wide)blocking->copies * round_up(rows, sliver) +
                (Wide)blocking->buffered * round_up(ceil_div(rows, PANEL_PARTS), sliver);
    Wide words = resident + held * blocking->panel +
                 (blocking->form == PANEL_WEIGHTED ? blocking->panel : 0);
    return words > INT64_MAX ? INT64_MAX : (int64_t)words;
}

int64_t blocking_triangle_words(const Blocking *blocking, int64_t side)
{
    return blocking_block_words(blocking, triangle(side), side);
}

int64_t blocking_tile_words(const Blocking *blocking, int64_t height, int64_t width)
{
    if ((Wide)height * width > INT64_MAX)
        return INT64_MAX;
    return blocking_block_words(blocking, height * width,
                                round_up(width, blocking->sliver) + height);
}

int64_t blocking_clipped_words(const Blocking *blocking, int64_t side)
{
    return blocking_block_words(blocking, triangle(side), round_up(side, blocking->sliver) + side);
}

int64_t blocking_mirrored_words(const Blocking *blocking, int64_t rows, int64_t columns)
{
    Wide words = 2 * (Wide)rows * columns + (Wide)blocking->panel * blocking->piece;
    return words > INT64_MAX ? INT64_MAX : (int64_t)words;
}

int64_t blocking_groups_words(const Blocking *blocking, int64_t rows, int64_t k, int64_t diagonal)
{
    int64_t b = rows / k, larger = rows % k;
    int64_t within_groups = k * b * b + larger * (2 * b + 1);
    return blocking_block_words(blocking, (rows * rows - within_groups) / 2 + triangle(diagonal),
                                rows);
}

typedef struct {
    const Blocking *blocking;
    int64_t budget;
} BlockingRoom;

static bool tile_fits(const void *context, int64_t side)
{
    const BlockingRoom *room = context;
    return blocking_tile_words(room->blocking, side, side) <= room->budget;
}

static bool triangle_fits(const void *context, int64_t side)
{
    const BlockingRoom *room = context;
    return blocking_triangle_words(room->blocking, side) <= room->budget;
}

Blocking blocking_with_sides(const Problem *problem, Blocking blocking)
{
    BlockingRoom room = {&blocking, problem->budget};
    blocking.tile = largest_passing(max(problem->n, 1), tile_fits, &room);
    blocking.whole = largest_passing(problem->n, triangle_fits, &room);
    blocking.piece = min(PIECE_PANELS * blocking.panel, max(problem->n, 1));
    return blocking;
}

Blocking blocking_without_buffer(const Problem *problem, Blocking blocking)
{
    blocking.copies += blocking.buffered;
    blocking.buffered = 0;
    return blocking_with_sides(problem, blocking);
}

static Blocking by_columns(const Problem *problem)
{
    const PanelForm form = problem->kernel->panel;
    return blocking_with_sides(problem,
                               (Blocking){.method = METHOD_COLUMNS,
                                          .form = form,
                                          .copies = form == PANEL_PAIRED ? 2 : 1,
                                          .panel = 1,
                                          .lanes = problem->compact ? 1 : problem_lanes(problem),
                                          .sliver = 1,
                                          .lines = 1,
                                          .across = 1});
}

/* Each form has so many copies as they are read, and packed. Where memory is no object, and on
 * ranks, which send panels whole, the first are held whole too. */
static Blocking packed(const Problem *problem, int64_t panel, int64_t lanes, int64_t lines)
{
    static const struct {
        int64_t read, packed;
    } copies[] = {[PANEL_PLAIN] = {1, 1},
                  [PANEL_WEIGHTED] = {1, 2},
                  [PANEL_PAIRED] = {2, 2},
                  [PANEL_MIRRORED] = {2, 1}};
    const PanelForm form = problem->kernel->panel;
    const int64_t buffered = problem->in_cache || problem->ranks ? 0 : copies[form].read;
    int64_t sliver = max(lanes, lines),
            across = max(problem_tuning(problem)->vectors * lanes / sliver, 1);
    return blocking_with_sides(
        problem, (Blocking){.method = METHOD_PACKED,
                            .form = form,
                            .copies = copies[form].read + copies[form].packed - buffered,
                            .buffered = buffered,
                            .panel = panel,
                            .lanes = lanes,
                            .sliver = sliver,
                            .lines = lines,
                            .across = across});
}

/* Whether its blocks are solved or factored, a few columns at a time. */
static bool finishes_columns(const Problem *problem)
{
    return problem->kernel->has_pivots || kernel_divisor(problem->kernel) >= 0;
}

/* Then the triangle is never cut up if it fits, and no tile need fit beside it. */
static bool keeps_triangle_whole(const Problem *problem)
{
    bool square = strcmp(problem->schedule, "square") == 0 && !problem_has_overrides(problem);
    return kernel_has(problem->kernel, USES_WHOLE_TRIANGLE) &&
           (problem->n <= 1 || square || problem_is_unforced(problem));
}

static bool holds_a_block(const Problem *problem, const Blocking *blocking)
{
    return blocking->tile > 0 || (blocking->whole == problem->n && keeps_triangle_whole(problem));
}

/* Padding must be a small part of a tile, and columns are finished in whole slivers. */
static bool suits(const Problem *problem, const Blocking *blocking)
{
    if (finishes_columns(problem) && blocking->sliver > blocking->panel)
        return false;
    return holds_a_block(problem, blocking) &&
           (blocking->whole == problem->n || blocking->tile >= 3 * blocking->sliver);
}

static Blocking blocking_exactly(const Problem *problem, int64_t panel)
{
    if (panel == 1)
        return by_columns(problem);
    Blocking blocking =
        packed(problem, panel, problem_lanes(problem), problem_tuning(problem)->lines);
    for (const Target *it = problem->target->narrower; it && !suits(problem, &blocking);
         it = it->narrower)
        blocking =
            packed(problem, panel, it->vector_bytes / type_bytes(problem->type), it->tuning.lines);
    return suits(problem, &blocking) ? blocking : packed(problem, panel, 1, 1);
}

int64_t blocking_widest_panel(const Problem *problem)
{
    return problem_tuning(problem)->panel_bytes / type_bytes(problem->type);
}

/* A narrow last panel would cost a whole sweep of the block, so they are made even. One that is
 * finished takes whole vectors, or else half ones. */
Blocking blocking_near(const Problem *problem, int64_t panel)
{
    int64_t m = problem_longest_row(problem), unit = max(problem_lanes(problem), PANEL_UNIT);
    while (unit > 1 && unit > panel / (finishes_columns(problem) ? 1 : 2))
        unit /= 2;
    panel = max(panel - panel % unit, 1);
    if (finishes_columns(problem))
        return blocking_exactly(problem, min(panel, round_up(m, unit)));
    return blocking_exactly(
        problem, min(round_up(ceil_div(m, ceil_div(m, panel)), min(unit, PANEL_UNIT)), m));
}

/* A narrow panel is slow, so a small budget gives it a larger share. */
int64_t blocking_reference_budget(const Problem *problem)
{
    const double smallness = (20 - log2((double)problem->budget)) / 8;
    return (int64_t)((double)problem->budget * (0.9 - 0.1 * fmin(fmax(smallness, 0), 1)));
}

static bool has_long_sums(const Problem *problem)
{
    return problem->type == TYPE_F32 &&
           problem_size(problem, problem->kernel->depth) >= LEAST_LONG_SUM && !problem->exact_order;
}

int64_t blocking_narrowest_panel(const Problem *problem)
{
    return has_long_sums(problem) ? PANEL_UNIT : 2;
}

/* In a cache, speed is all. On ranks, √S/12 columns take about a quarter of S. */
static Blocking default_without_buffer(const Problem *problem)
{
    int64_t share = square_root(problem->budget) / (problem->in_cache ? 4 : 12);
    return blocking_near(problem, max(min(share, blocking_widest_panel(problem)), PANEL_UNIT));
}

/* The widest panel with which a square tile is as large as it is in the reference budget. */
static Blocking default_packed(const Problem *problem)
{
    if (problem->in_cache || problem->ranks)
        return default_without_buffer(problem);
    const int64_t side = square_root(blocking_reference_budget(problem)) - 1;
    const Blocking column = packed(problem, 1, 1, 1);
    const int64_t panel =
        (problem->budget - side * side) / blocking_block_words(&column, 0, 2 * side);
    return blocking_near(problem, min(max(panel, blocking_narrowest_panel(problem)),
                                      blocking_widest_panel(problem)));
}

static Blocking default_layout(const Problem *problem)
{
    Blocking blocking;
    if (problem->budget < LEAST_PACKED_BUDGET || problem->compact) {
        blocking = blocking_exactly(problem, PANEL_UNIT);
        return has_long_sums(problem) && holds_a_block(problem, &blocking)
                   ? blocking
                   : blocking_exactly(problem, 1);
    }
    return default_packed(problem);
}

/* The limit keeps the bytes of a message within an int. */
Blocking blocking_for_rank(const Problem *problem)
{
    enum { WIDEST_SENT_PANEL = 1 << 16 };
    Blocking blocking = problem->panel
                            ? blocking_exactly(problem, min(min(problem->panel, WIDEST_SENT_PANEL),
                                                            problem_longest_row(problem)))
                        : problem->budget < LEAST_PACKED_BUDGET ? blocking_exactly(problem, 1)
                                                                : default_packed(problem);
    if (blocking.method != METHOD_PACKED)
        blocking = packed(problem, 1, 1, 1);
    blocking.on_ranks = true;
    return blocking;
}

bool blocking_choose(const Problem *problem, Blocking *blocking, Error *error)
{
    *blocking = problem->panel
                    ? blocking_exactly(problem, min(problem->panel, problem_longest_row(problem)))
                    : default_layout(problem);
    if (holds_a_block(problem, blocking)) {
        blocking->tile = max(blocking->tile, 1);
        return true;
    }
    int64_t least = blocking_tile_words(blocking, 1, 1);
    if (keeps_triangle_whole(problem))
        least = min(least, blocking_triangle_words(blocking, problem->n));
    return fail(error, STATUS_USAGE,
                "the budget is too small: -S or --memory gives %" PRId64 " words\n"
                "the least that works%s is -S %" PRId64 ", or --memory %" PRId64 "B",
                problem->budget, blocking->panel > 1 ? " with this --panel" : "", least,
                least * type_bytes(problem->type));
}
