/* Lists the blocks of many plans, and counts their elements and words one by one. */
#include "base/memory.h"
#include "kernels/operands.h"
#include "plan/create.h"
#include "plan/resident.h"

#include "unit.h"

#include <stdlib.h>

typedef struct {
    unsigned char *holders; /* by element of the lower triangle */
    int64_t streamed, peak;
} Tally;

static void tally_block(void *argument, const ResidentBlock *block)
{
    Tally *tally = argument;
    int64_t words = 0;
    for (const RowGroup *rows = block->group; rows < block->group + block->count; rows++) {
        for (const RowGroup *columns = block->group; columns < rows + rows->diagonal; columns++)
            for (int64_t i = rows->first; i < rows->first + rows->count; i++)
                for (int64_t j = columns->first; j < min(columns->first + columns->count, i + 1);
                     j++, words++)
                    tally->holders[triangle(i) + j]++;
        tally->streamed += rows->count;
        words += rows->count;
    }
    tally->peak = max(tally->peak, words);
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
    const char *schedules[] = {"auto", "plane", "tiled", "tbs"};
    unsigned seen = 0;
    uint32_t seed = 1;
    for (int round = 0; round < 600; round++) {
        seed = seed * 1664525 + 1013904223;
        int64_t n = 1 + (seed >> 8) % 300, side = 2 + (seed >> 20) % 40;
        int64_t budget = max(triangle(side) + round % side, n / 4);
        seen |= 1U << check_plan(n, budget, schedules[round % 4], (Overrides){0});
    }
    assert_int_equal(seen, (1U << DESIGN_LISTED) - 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planes_of_every_kind_of_order),
        cmocka_unit_test(transversal_designs_with_the_most_zones),
        cmocka_unit_test(whatever_the_planner_chooses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
