/* A finite plane of order r loads each row r + 1 times, with no zones, so the least order that
 * fits is the best. Al Daas, Ballard, Grigori, Kumar, Rouse and Vérité (arXiv 2409.11304) tie
 * triangle blocks to these geometries. With fewer rows than points, the last groups are empty. */
#include "plan/designs/plane.h"
#include "plan/strategies/strategies.h"

#include <math.h>

/* Each order adds its line to the generated tables, and Cholesky may use many. Beyond this, the
 * design of `tiled` with k = c + 1 does as well and needs no table. */
enum { LARGEST_INNER_PLANE = 32 };

/* Each block loads the weights, so with those no block may be empty. */
static void offer(Search *search, Design design, int64_t head)
{
    int64_t least = search->blocking->form == PANEL_WEIGHTED ? design.groups : design.k;
    if (head < least || !search_could_win(search, (design.c + 1) * head, head))
        return;
    design.table = planes_line(search->planes, design.c);
    search_offer(search, design, head);
}

typedef struct {
    const Search *search;
    const Design *design;
} PlaneTrial;

static bool groups_fit(const void *context, int64_t b)
{
    const PlaneTrial *it = context;
    return plane_even_words(it->design, b, it->search->blocking) <= it->search->budget;
}

/* All the rows, if the average block fits; or as many as fit in even groups, and a strip. */
static void propose_order(Search *search, Design design)
{
    int64_t rows = search->rows;
    int64_t b = largest_passing(rows / design.groups, groups_fit, &(PlaneTrial){search, &design});
    int64_t average = design.k * rows / design.groups;
    bool may_fit = blocking_groups_words(search->blocking, average, design.k, 0) <= search->budget;
    if (may_fit && b == rows / design.groups)
        offer(search, design, rows);
    if (b > 0 && b * design.groups < rows)
        offer(search, design, b * design.groups);
}

/* --k alone means the projective plane, where there is one with blocks of k. */
static int64_t order_asked_for(const Overrides *fixed)
{
    return fixed->c ? fixed->c : fixed->k - is_prime_power(fixed->k - 1);
}

static void propose_fixed(Search *search, const Overrides *fixed)
{
    int64_t order = order_asked_for(fixed);
    offer(search, plane_design(fixed->k == order ? DESIGN_AFFINE : DESIGN_PROJECTIVE, order),
          search->rows);
}

static void propose(Search *search)
{
    search_decline(search, "no plane on %" PRId64 " rows has blocks that fit", search->rows);
    if (search->is_top && problem_has_overrides(search->problem)) {
        propose_fixed(search, &search->problem->overrides);
        return;
    }
    /* Blocks of one row a group must fit, and no order helps far above rows/√(2S). Downward, the
     * first offers are nearly the best, and spare finding the lines of the rest. */
    double side = sqrt(2 * (double)search->budget);
    int64_t highest = min((int64_t)fmin(side, 2 * (double)search->rows / side + 8),
                          square_root(search->rows) + 1);
    for (int64_t r = min(highest, search->is_top ? LARGEST_PLANE : LARGEST_INNER_PLANE); r >= 2;
         r--) {
        if (is_prime_power(r)) {
            propose_order(search, plane_design(DESIGN_PROJECTIVE, r));
            propose_order(search, plane_design(DESIGN_AFFINE, r));
        }
    }
}

static bool check(const Problem *problem, Error *error)
{
    int64_t k = problem->overrides.k, c = problem->overrides.c;
    int64_t order = order_asked_for(&problem->overrides);
    if ((!k && !c) ||
        (is_prime_power(order) && order <= LARGEST_PLANE && (!k || k == order || k == order + 1)))
        return true;
    return fail(
        error, STATUS_USAGE,
        "a plane's order --c is a prime power up to %d, and --k is c + 1 for the projective "
        "plane or c for the affine",
        LARGEST_PLANE);
}

const Strategy plane = {
    .name = "plane", .takes = TAKES_K | TAKES_C, .check = check, .propose = propose};
