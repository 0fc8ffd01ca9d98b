#include "plan/direct.h"

#include "kernels/operands.h"

/* LINES is the same in templates/direct/window.c.in. */
enum {
    LINES = 4,
    MOST_SLIVERS_ACROSS = 3,
    MOST_STRIPS = 32,
    FIRST_CACHE_BYTES = 16384,
    LONGEST_DOTTED_BYTES = 16384
};

int64_t direct_most_cached_rows(const Problem *problem)
{
    enum { MOST_MIRRORED = 768 };
    return problem->kernel->panel == PANEL_MIRRORED && problem->in_cache ? MOST_MIRRORED
                                                                         : DIRECT_MOST_CACHED_ROWS;
}

static int64_t words_in(const Problem *problem, int64_t bytes)
{
    return bytes / type_bytes(problem->type);
}

/* A narrower vector serves few rows better, and a single row needs none. */
static Blocking with_lanes_for(const Problem *problem, int64_t rows)
{
    const Target *target = problem->target;
    while (target->narrower && rows <= words_in(problem, target->narrower->vector_bytes))
        target = target->narrower;
    const int64_t lanes = rows > 1 ? max(words_in(problem, target->vector_bytes), 1) : 1;
    const int64_t sliver = max(lanes, LINES), vectors = problem->target->tuning.vectors;
    return (Blocking){.method = METHOD_DIRECT,
                      .form = problem->kernel->panel,
                      .panel = problem->m,
                      .lanes = lanes,
                      .sliver = sliver,
                      .lines = LINES,
                      .across = min(max(vectors * lanes / sliver, 1), MOST_SLIVERS_ACROSS),
                      .tile = max(problem->n, problem->m),
                      .whole = problem->n,
                      .direct.way = DIRECT_REGISTER_TILES};
}

static bool is_worth_threads(const Problem *problem)
{
    enum { LEAST_ROWS_FOR_ANY_M = 64 };
    return problem->threads > 1 &&
           (problem->any_m ? problem->n >= LEAST_ROWS_FOR_ANY_M
                           : problem_multiply_adds(problem) >= DIRECT_LEAST_SHARED);
}

/* Past `most` multiply-adds of vectors, loops are the faster. */
static bool is_worth_unrolling(const Problem *problem, int64_t lanes, int64_t most)
{
    enum { LONGEST_UNROLLED = 64 };
    return !problem->any_n && problem_multiply_adds(problem) <= (double)(most * lanes) &&
           problem->m <= LONGEST_UNROLLED;
}

/* What packed words may take of a core's second cache, beside those that pass by. */
static int64_t cached_words(const Problem *problem)
{
    return words_in(problem, problem_tuning(problem)->inner_bytes / 2);
}

static bool is_far(const Problem *problem)
{
    return triangle(problem->n) > cached_words(problem);
}

/* Within one problem, a factor's pivots wait for each other, and so do a few solutions' rows. */
static bool is_faster_across(const Problem *problem)
{
    enum { MOST_ROWS = 12, MOST_SOLUTIONS = 2 };
    const Kernel *kernel = problem->kernel;
    return problem->batch && !problem->any_n && problem->in_cache && problem_lanes(problem) > 1 &&
           problem->n <= MOST_ROWS &&
           (kernel->direct == DIRECT_FACTOR ||
            (kernel_divisor(kernel) >= 0 && kernel_has_m(kernel) && problem->m <= MOST_SOLUTIONS));
}

static int64_t even_panel(const Problem *problem, int64_t most, int64_t unit)
{
    const int64_t m = problem_longest_row(problem);
    return min(round_up(ceil_div(m, ceil_div(m, max(most / unit, 1) * unit)), unit), m);
}

/* Dot products spare the packing and the padding, and pay for adding up each vector's lanes. With a
 * budget, packed blocks overtake them sooner, since those overlap their reads and use threads. */
static bool prefers_dots(const Problem *problem)
{
    const int64_t most_rows = problem->in_cache ? 72 : 56;
    const int64_t lanes = problem_lanes(problem);
    return !problem->any_n && problem->kernel->panel == PANEL_PLAIN &&
           !problem_by_columns(problem, 0) && lanes > 1 && problem->n <= most_rows &&
           problem_longest_row(problem) >= ceil_div((problem->n + 4) * (lanes + 6), 8);
}

static Blocking for_dots(const Problem *problem)
{
    const int64_t n = problem->n;
    Blocking it = with_lanes_for(problem, max(problem_longest_row(problem), 2));
    const int64_t room =
        min(problem->budget - n * n, words_in(problem, problem_tuning(problem)->inner_bytes));
    it.direct.way = DIRECT_DOTS;
    it.lines = problem->target->registers > 16 ? LINES : LINES - 1;
    it.panel =
        even_panel(problem, min(room / n, words_in(problem, LONGEST_DOTTED_BYTES)), it.lanes);
    return it;
}

/* The lines of a large result come from memory, and then long runs of them matter more than the
 * first cache does. */
static Blocking for_product(const Problem *problem)
{
    enum { WIDEST_PANEL = 256, MOST_UNROLLED = 40, BANDS_FOR_A_THREAD = 6 };
    Blocking it = with_lanes_for(problem, problem->n);
    const int64_t parts = it.form == PANEL_PLAIN ? 1 : 2, slivers = ceil_div(problem->n, it.sliver);
    it.panel = even_panel(problem, WIDEST_PANEL / parts, LINES);
    const int64_t sliver_words = parts * it.sliver * it.panel;
    const int64_t slab_words =
        problem->n > DIRECT_MOST_CACHED_ROWS && !direct_waits_for_columns(problem)
            ? cached_words(problem)
            : words_in(problem, FIRST_CACHE_BYTES);
    Direct *direct = &it.direct;
    direct->scratch = slivers * sliver_words;
    direct->straight =
        !direct_streams(problem, &it) && is_worth_unrolling(problem, it.lanes, MOST_UNROLLED);
    direct->shared = is_worth_threads(problem);
    direct->far = is_far(problem);
    direct->slab = max(slab_words / sliver_words / it.across, 1) * it.across;
    direct->band = min(max(2 * cached_words(problem) / sliver_words, 1),
                       direct->shared && !problem->any_n
                           ? ceil_div(slivers, BANDS_FOR_A_THREAD * problem->threads)
                           : slivers);
    return it;
}

/* Where M is left open. A strip is held for up to two operands, and once more packed. */
static int64_t strips_at_once(const Problem *problem, int64_t strip)
{
    const int64_t room = problem->budget / problem->n - problem->n - strip;
    return max(min(room / (3 * strip), MOST_STRIPS), 1);
}

/* Many strips repay a packed copy of a symmetric matrix and its mirror image. */
static int64_t mirror_words(const Problem *problem, int64_t sliver)
{
    const int64_t n = min(problem->n, direct_most_cached_rows(problem));
    return problem->kernel->panel == PANEL_MIRRORED && problem->in_cache &&
                   !problem->freestanding && n >= DIRECT_LEAST_MIRRORED &&
                   (problem->any_m ||
                    (problem->m > DIRECT_FEW_COLUMNS && (problem->any_n || 2 * problem->m >= n)))
               ? round_up(n * n + 1, sliver)
               : 0;
}

/* The strips of a triangle depend on each other, so threads cannot share them. */
static Blocking for_strips(const Problem *problem)
{
    enum { MOST_UNROLLED = 128, CACHE_LINE = 64 };
    const bool across = is_faster_across(problem);
    Blocking it = with_lanes_for(problem, across || problem->any_m ? INT64_MAX : problem->m);
    const int64_t strip = it.across * it.sliver;
    Direct *direct = &it.direct;
    if (problem->any_m)
        it.panel = strip * strips_at_once(problem, strip);
    it.tile = max(problem->n, it.panel);
    direct->across = across;
    direct->straight = is_worth_unrolling(problem, min(it.lanes, problem->m), MOST_UNROLLED);
    direct->shared = is_worth_threads(problem) && it.panel > strip && kernel_has_m(problem->kernel);
    direct->far = is_far(problem);
    direct->right_looking =
        kernel_divisor(problem->kernel) >= 0 && problem->n > DIRECT_MOST_CACHED_ROWS;
    direct->inverses = kernel_divisor(problem->kernel) >= 0
                           ? round_up(problem->n, words_in(problem, CACHE_LINE))
                           : 0;
    direct->mirror = mirror_words(problem, it.sliver);
    direct->scratch = direct->inverses + direct->mirror +
                      problem->n * (direct->shared ? round_up(it.panel, strip)
                                                   : min(strip, round_up(it.panel, it.lanes)));
    return it;
}

/* Masks need intrinsics, which a rewritten file cannot include. They end where threads may begin,
 * since the bits must not depend on those. */
static Blocking for_factor(const Problem *problem)
{
    enum { MOST_SCALARS = 7, MOST_UNROLLED = 16, MOST_NARROW = 20, MOST_MASKED = 180 };
    const int64_t n = problem->n;
    const bool across = is_faster_across(problem);
    Blocking it = with_lanes_for(problem, across || problem->any_n || n > MOST_NARROW ? INT64_MAX
                                          : n > MOST_SCALARS                          ? LINES
                                                                                      : 1);
    const int64_t slivers = ceil_div(n, it.sliver), cached = cached_words(problem) / n / it.sliver;
    Direct *direct = &it.direct;
    direct->across = across;
    direct->shared = is_worth_threads(problem);
    direct->straight = !problem->any_n && n <= MOST_UNROLLED;
    direct->far = is_far(problem);
    direct->scratch = it.sliver * it.sliver * triangle(slivers) + slivers * it.sliver * LINES;
    direct->band = min((direct->shared ? 1 : max(cached / it.across, 1)) * it.across, slivers);
    if (problem->any_n)
        return it;
    if (n <= MOST_SCALARS)
        *direct = (Direct){DIRECT_SCALARS, .straight = true, .across = across};
    else if (problem->target->mask[problem->type] && !problem->rewritten && n > MOST_NARROW &&
             n <= MOST_MASKED)
        *direct = (Direct){DIRECT_SQUARES, .scratch = direct->scratch};
    return it;
}

static Blocking for_least_code(const Problem *problem)
{
    Blocking it = with_lanes_for(problem, 1);
    it.direct.way = DIRECT_LOOPS;
    if (problem->kernel->direct == DIRECT_PRODUCT)
        it.panel = even_panel(
            problem, min((problem->budget - problem->n * problem->n) / (2 * problem->n), 1024), 1);
    return it;
}

bool direct_serves_every_n(const Problem *problem)
{
    return problem->rewritten && problem->any_n && problem->in_cache;
}

/* Beyond these sizes, packed blocks are the faster. Few columns would not repay their packing,
 * unless a budget means that reads must overlap the work. */
static bool is_small_enough(const Problem *problem)
{
    enum { MOST_FACTORED = 2048, MOST_INVERTED = 320, LARGEST = 1 << 15 };
    const Kernel *kernel = problem->kernel;
    const int64_t n = problem->n;
    if (n > LARGEST || (kernel->direct == DIRECT_STRIPS && problem->m > INT32_MAX / 2))
        return false;
    if (problem->compact || direct_serves_every_n(problem))
        return true;
    if (kernel->direct == DIRECT_FACTOR)
        return n <= MOST_FACTORED;
    if (!kernel_has_m(kernel))
        return n <= MOST_INVERTED;
    return n <= direct_most_cached_rows(problem) ||
           (problem->in_cache && (problem->any_m ? direct_waits_for_columns(problem)
                                                 : problem->m <= DIRECT_FEW_COLUMNS));
}

/* The direct method has one register tile. If `tune` has found another, that wins on many rows. */
static bool is_tuned_otherwise(const Problem *problem)
{
    enum { FEW_ROWS = 160 };
    const Tuning *tuned = problem_tuning(problem), *usual = &problem->target->tuning;
    return problem->n > FEW_ROWS &&
           (tuned->lines != usual->lines || tuned->vectors != usual->vectors);
}

static bool applies(const Problem *problem)
{
    return problem->kernel->direct != DIRECT_NONE && problem_is_unforced(problem) &&
           !problem->exact_order && !problem->panel && !is_tuned_otherwise(problem) &&
           problem->n > 0 && problem->m > 0 && problem_depth(problem) > 0 &&
           is_small_enough(problem);
}

/* A store is not read during the arithmetic, so with a budget the only products to take several
 * panels are long dot products. They are still faster than packed blocks. */
static bool suits_budget(const Problem *problem, const Blocking *it)
{
    enum { LEAST_DOTTED_VECTORS = 16 };
    return it->direct.words <= problem->budget &&
           (problem->in_cache || problem->compact || !direct_streams(problem, it) ||
            problem->kernel->direct == DIRECT_STRIPS ||
            (it->direct.way == DIRECT_DOTS && it->panel >= LEAST_DOTTED_VECTORS * it->lanes));
}

/* Room for larger N with few columns must not be taken from the calls that have many. */
static bool crowds_out_strips(const Problem *problem, const Blocking *it)
{
    return problem->n > DIRECT_MOST_CACHED_ROWS && direct_waits_for_columns(problem) &&
           problem->kernel->direct == DIRECT_STRIPS &&
           it->panel < MOST_STRIPS * it->across * it->sliver;
}

static Blocking fastest_way(const Problem *problem)
{
    const DirectWork work = problem->kernel->direct;
    Blocking it = problem->compact        ? for_least_code(problem)
                  : work == DIRECT_FACTOR ? for_factor(problem)
                  : work == DIRECT_STRIPS ? for_strips(problem)
                  : prefers_dots(problem) ? for_dots(problem)
                                          : for_product(problem);
    it.direct.cached = cached_words(problem);
    it.direct.words = it.direct.scratch;
    for (int i = 0; i < kernel_operands(problem->kernel); i++)
        it.direct.words += direct_operand_words(problem, &it, i);
    return it;
}

/* The bits must not depend on the threads, so nor may the method. Threads that would need too much
 * room are done without. */
bool direct_choose(const Problem *problem, Blocking *blocking)
{
    Problem alone = *problem;
    alone.threads = 1;
    if (!applies(problem))
        return false;
    const Blocking shared = fastest_way(problem), unshared = fastest_way(&alone);
    if (!suits_budget(problem, &unshared) || crowds_out_strips(problem, &unshared))
        return false;
    *blocking = suits_budget(problem, &shared) ? shared : unshared;
    return true;
}

bool direct_waits_for_columns(const Problem *problem)
{
    return problem->any_n && problem->any_m && problem->in_cache && !problem->compact &&
           !problem->freestanding;
}

bool direct_streams(const Problem *problem, const Blocking *blocking)
{
    return problem->any_m || blocking->panel < problem->m;
}

static int64_t resident_size(const Problem *problem, const Blocking *blocking, Size size)
{
    return size == SIZE_M ? blocking->panel : problem_size(problem, size);
}

int64_t direct_operand_words(const Problem *problem, const Blocking *blocking, int operand)
{
    const Operand *it = &problem->kernel->operand[operand];
    return resident_size(problem, blocking, it->rows) *
           resident_size(problem, blocking, it->columns);
}

Cost direct_cost(const Problem *problem, const Blocking *blocking)
{
    const int result = kernel_result(problem->kernel);
    Cost cost = {.stores = problem_words(problem, result), .peak = blocking->direct.words};
    for (int i = 0; i < result; i++)
        cost.streamed += problem_words(problem, i);
    cost.loads = cost.streamed + (problem_reads(problem, result) ? cost.stores : 0);
    return cost;
}

const char *direct_describe(const Blocking *blocking)
{
    static const char *const ways[][2] = {
        [DIRECT_LOOPS] = {"by plain loops"},
        [DIRECT_SCALARS] = {NULL, "in straight-line code, in registers"},
        [DIRECT_SQUARES] = {"on masked squares"},
        [DIRECT_REGISTER_TILES] = {"on register tiles", "in straight-line code, on register tiles"},
        [DIRECT_DOTS] = {"by dot products"}};
    return ways[blocking->direct.way][blocking->direct.straight];
}
