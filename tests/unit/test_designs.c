/* Lists the blocks of many plans, and counts their elements and words one by one. */
#include "base/memory.h"
#include "kernels/operands.h"
#include "plan/create.h"
#include "plan/designs/listed.h"
#include "plan/resident.h"

#include "unit.h"

#include <stdlib.h>

typedef struct {
    unsigned char *holders; /* by element of the lower triangle */
    int64_t streamed, peak;
    int64_t words; /* of the block in hand */
} Tally;

static void tally_tile(void *argument, Span rows, Span columns, bool diagonal)
{
    Tally *tally = argument;
    for (int64_t i = rows.first; i < rows.last; i++)
        for (int64_t j = columns.first; j < (diagonal ? i + 1 : columns.last); j++, tally->words++)
            tally->holders[triangle(i) + j]++;
}

static void tally_block(void *argument, const ResidentBlock *block)
{
    Tally *tally = argument;
    tally->words = 0;
    resident_list_tiles(block, tally_tile, tally);
    for (const RowGroup *rows = block->group; rows < block->group + block->count; rows++) {
        tally->streamed += rows->count;
        tally->words += rows->count;
    }
    tally->peak = max(tally->peak, tally->words);
}

/* Returns the kind of its design. */
static DesignKind check_plan(int64_t n, int64_t budget, const char *schedule, Overrides overrides)
{
    Problem problem = problem_default(kernel_find("syrk", NULL));
    problem.n = n;
    problem.m = problem.panel = 1;
    problem.budget = budget;
    problem.schedule = schedule;
    problem.overrides = overrides;
    Plan *plan = plan_create(&problem, &(Error){0});
    assert_non_null(plan);
    const Update *top = plan_top_update(plan);
    Tally tally = {.holders = allocate((size_t)triangle(n), 1)};
    plan_list_blocks(plan, tally_block, &tally);
    int64_t once = 0;
    while (once < triangle(n) && tally.holders[once] == 1)
        once++;
    assert_int_equal(once, triangle(n));
    assert_int_equal(tally.streamed, top->cost.streamed);
    assert_int_equal(tally.peak, top->cost.peak);
    assert_true(tally.peak <= budget);
    DesignKind kind = top->design.kind;
    free(tally.holders);
    plan_free(plan);
    return kind;
}

static const int64_t orders[] = {2, 3, 4, 5, 7, 8, 9, 11, 16, 25, 27, 32};

TEST(planes_of_every_kind_of_order)
{
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        for (int64_t r = orders[i], n = r * (r + 1); n < 3 * r * r + 9 && n < 1500;
             n += 1 + r * r / 7) {
            assert_int_equal(check_plan(n, 1 << 20, "plane", (Overrides){.c = r}),
                             DESIGN_PROJECTIVE);
            assert_int_equal(check_plan(n, 1 << 20, "plane", (Overrides){.k = r, .c = r}),
                             DESIGN_AFFINE);
        }
    }
}

TEST(transversal_designs_with_the_most_zones)
{
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        int64_t c = orders[i];
        DesignKind kind =
            check_plan(c * (c + 1) + 5, 1 << 20, "tiled", (Overrides){.k = c + 1, .c = c});
        assert_int_equal(kind, least_prime_factor(c) == c ? DESIGN_CYCLIC : DESIGN_FIELD);
    }
}

TEST(whatever_the_planner_chooses)
{
    const char *schedules[] = {"auto", "plane", "tiled", "tbs", "heavy", "catalogue"};
    unsigned seen = 0;
    uint32_t seed = 1;
    for (int round = 0; round < 900; round++) {
        seed = seed * 1664525 + 1013904223;
        int64_t n = 1 + (seed >> 8) % 300, side = 2 + (seed >> 20) % 40;
        int64_t budget = max(triangle(side) + round % side, n / 4);
        seen |= 1U << check_plan(n, budget, schedules[round % 6], (Overrides){0});
    }
    assert_int_equal(seen, (2U << DESIGN_LISTED) - 1);
}

/* Each entry's own figures are only an index, so they are held to its tiles as placed. */
TEST(every_entry_of_the_catalogue_covers_and_fits)
{
    const int64_t rows = 1 << 20;
    const Blocking no_panel = {.sliver = 1};
    Catalogue catalogue = {0};
    StepPool pool = {0};
    for (size_t i = 0; i < catalogue_size(); i++) {
        Covering covering;
        catalogue_covering(i, &covering);
        for (int g = 0; g < covering.groups; g++)
            for (int h = 0; h < g; h++)
                assert_true((covering.group[g].blocks & covering.group[h].blocks) != 0);
        const Design design = catalogue_design(&catalogue, i, &pool);
        const Streaming cost = listed_cost(&design, rows, &no_panel);
        assert_true((double)cost.streamed < 1.001 * covering.loads * (double)rows);
        assert_true((double)cost.peak * covering.capacity < 1.005 * (double)triangle(rows));
        assert_true(i == 0 || catalogue_loads(i - 1) <= covering.loads);
    }
    catalogue_free(&catalogue);
    pool_free(&pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planes_of_every_kind_of_order),
        cmocka_unit_test(transversal_designs_with_the_most_zones),
        cmocka_unit_test(whatever_the_planner_chooses),
        cmocka_unit_test(every_entry_of_the_catalogue_covers_and_fits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
