/* Patterns against the designs that they come from, and distributions that are broken on purpose.
 */
#include "kernels/operands.h"
#include "plan/create.h"
#include "plan/ranks/distribution.h"
#include "tg_pattern.h"
#include "verify/verify.h"

#include "unit.h"

static Plan *distributed_plan(const char *kernel, int64_t m, int64_t ranks)
{
    Problem problem = problem_default(kernel_find(kernel, NULL));
    problem.n = 400;
    problem.m = m;
    problem.budget = 200000;
    problem.ranks = ranks;
    Error error = {0};
    Plan *plan = plan_create(&problem, &error);
    assert_non_null(plan);
    assert_true(plan_verify(plan, &error));
    return plan;
}

static bool block_has(const Design *design, int64_t block, int64_t group)
{
    RowGroup member[16];
    for (int64_t u = design_block(design, design->groups, block, member); u-- > 0;)
        if (member[u].first == group)
            return true;
    return false;
}

static void check_owners(int64_t ranks)
{
    enum { ROWS = 300 };
    Plan *plan = distributed_plan("cholesky", 400, ranks);
    const Pattern *chosen = &plan->distribution->pattern;
    Design design = pattern_design(chosen);
    design.table = plan->distribution->line;
    tg_pattern pattern = {chosen->family, (int32_t)chosen->order, (int32_t)ranks,
                          .line = design.table};
    assert_true(tg_pattern_open(&pattern));
    assert_int_equal(design_blocks(&design), ranks);
    int32_t row[ROWS];
    for (int32_t i = 0; i < ROWS; i++) {
        tg_pattern_row(&pattern, i, ROWS, row);
        for (int32_t j = 0; j < ROWS; j++) {
            assert_int_equal(row[j], tg_pattern_owner(&pattern, j, i));
            assert_true(block_has(&design, row[j], i % design.groups));
        }
    }
    tg_pattern_close(&pattern);
    plan_free(plan);
}

TEST(a_tile_is_owned_by_a_line_through_both_its_points)
{
    const int64_t planes[] = {6, 7, 12, 13, 20, 21, 72, 91};
    for (size_t i = 0; i < sizeof planes / sizeof *planes; i++)
        check_owners(planes[i]);
}

/* Frees the plan. */
static void assert_illegal(Plan *plan, const char *phrase)
{
    Error error = {0};
    assert_false(plan_verify(plan, &error));
    assert_contains(error.message, phrase);
    plan_free(plan);
}

TEST(a_tile_that_is_not_sent)
{
    Plan *plan = distributed_plan("cholesky", 400, 3);
    plan->distribution->factoring.receives =
        "{ [i, j] -> [i, k] : k < j; [i, j] -> [j, k] : k < j < i }";
    assert_illegal(plan, "divide[1, 0] on tiles reads a[0, 0]");
}

TEST(a_solved_tile_that_is_not_sent)
{
    Plan *plan = distributed_plan("solve", 30, 3);
    plan->distribution->solving.receives = "{ [j, i] -> [k, i] : k < j - 1 }";
    assert_illegal(plan, "is not sent to its rank");
}

TEST(phases_that_race_or_are_missing)
{
    Plan *plan = distributed_plan("cholesky", 400, 3);
    plan->distribution->factoring.phases =
        "{ root[k] -> [k, 0]; divide[i, k] -> [k, 1]; update[i, j, k] -> [k, 1] }";
    assert_illegal(plan, "must come a phase before update");
    plan = distributed_plan("cholesky", 400, 3);
    plan->distribution->factoring.phases = "{ root[k] -> [k, 0]; update[i, j, k] -> [k, 2] }";
    assert_illegal(plan, "no rank runs divide");
}

TEST(a_pattern_without_its_ranks_or_its_plane)
{
    Plan *plan = distributed_plan("cholesky", 400, 7);
    plan->problem.ranks--;
    assert_illegal(plan, "has no rank");
    plan = distributed_plan("cholesky", 400, 7);
    plan->distribution->line = (const int32_t[]){0, 1, 2};
    assert_illegal(plan, "both hold points");
}

TEST(a_rank_that_overflows)
{
    Plan *plan = distributed_plan("syrk", 9, 6);
    plan->distribution->share[4].peak = plan->problem.budget + 1;
    assert_illegal(plan, "rank 4 takes");
}

TEST(layers_in_exact_order)
{
    Plan *plan = distributed_plan("syrk", 9000, 4);
    plan->problem.exact_order = true;
    assert_illegal(plan, "in another layer");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tile_is_owned_by_a_line_through_both_its_points),
        cmocka_unit_test(a_tile_that_is_not_sent),
        cmocka_unit_test(a_solved_tile_that_is_not_sent),
        cmocka_unit_test(phases_that_race_or_are_missing),
        cmocka_unit_test(a_pattern_without_its_ranks_or_its_plane),
        cmocka_unit_test(a_rank_that_overflows),
        cmocka_unit_test(layers_in_exact_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
