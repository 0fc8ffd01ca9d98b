/* Plans for -n any, beside the plans of fixed sizes, and broken on purpose. */
#include "base/memory.h"
#include "base/random.h"
#include "kernels/operands.h"
#include "plan/create.h"
#include "plan/ranges.h"
#include "verify/verify.h"

#include "unit.h"

static Plan *plan_for(const char *kernel, int64_t n, int64_t m, int64_t budget, bool any_n)
{
    Problem problem = problem_default(kernel_find(kernel, NULL));
    problem.target = target_find("sse2");
    problem.n = n;
    problem.m = kernel_has_m(problem.kernel) ? m : n;
    problem.budget = budget;
    problem.any_n = any_n;
    Plan *plan = plan_create(&problem, &(Error){0});
    assert_non_null(plan);
    return plan;
}

static void compare_with_fixed(const char *kernel, int64_t m, int64_t budget)
{
    const int64_t most = 9 * square_root(budget);
    Plan *any = plan_for(kernel, most, m, budget, true);
    uint64_t seed = (uint64_t)budget;
    assert_true(any->cost.peak <= budget);
    for (int i = 0; i < 20; i++) {
        const int64_t n = 1 + random_below(&seed, 1 + random_below(&seed, most));
        Plan *shrunk = ranges_plan_at(any, n, m), *fixed = plan_for(kernel, n, m, budget, false);
        assert_in_range(100 * plan_moved(shrunk), 1, 103 * plan_moved(fixed));
        assert_in_range(shrunk->cost.peak, 1, any->cost.peak);
        plan_free(shrunk);
        plan_free(fixed);
    }
    plan_free(any);
}

TEST(it_moves_at_most_3_percent_more_than_a_fixed_plan)
{
    static const char *const names[] = {"syrk",  "syr2k", "cholesky", "inverse",
                                        "solve", "trmm",  "symm"};
    for (size_t k = 0; k < COUNT_OF(names); k++) {
        compare_with_fixed(names[k], 7, 1500);
        compare_with_fixed(names[k], 3000, 4096);
    }
    compare_with_fixed("syrk", 3000, 1 << 20);
}

TEST(a_narrow_span_of_n_has_the_tiles_that_suit_it)
{
    Plan *any = plan_for("symm", 3258, 2000, 1 << 17, true);
    for (int64_t n = 1650; n < 1800; n += 7) {
        Plan *shrunk = ranges_plan_at(any, n, 2000),
             *fixed = plan_for("symm", n, 2000, 1 << 17, false);
        assert_in_range(100 * plan_moved(shrunk), 1, 103 * plan_moved(fixed));
        plan_free(shrunk);
        plan_free(fixed);
    }
    plan_free(any);
}

/* Takes the plan. */
static void assert_refused(Plan *plan, const char *reason)
{
    Error error;
    assert_false(plan_verify(plan, &error));
    assert_contains(error.message, reason);
    plan_free(plan);
}

TEST(an_n_without_a_range_is_refused)
{
    Plan *plan = plan_for("trsm", 200, 9, 900, true);
    assert_true(plan_verify(plan, &(Error){0}));
    plan->problem.n++;
    assert_refused(plan, "no plan serves N = 201");
}

TEST(an_update_that_outgrows_its_blocks_is_refused)
{
    Plan *plan = plan_for("syrk", 300, 9, 900, true);
    Update *last = &plan->updates[plan->update_count - 1];
    last->rows = last->head = 2 * last->rows;
    assert_refused(plan, "but S is 900");
}

TEST(rows_without_an_update_are_refused)
{
    Plan *plan = plan_for("syrk", 300, 9, 900, true);
    plan->update_count--;
    assert_refused(plan, "nothing updates");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_moves_at_most_3_percent_more_than_a_fixed_plan),
        cmocka_unit_test(a_narrow_span_of_n_has_the_tiles_that_suit_it),
        cmocka_unit_test(an_n_without_a_range_is_refused),
        cmocka_unit_test(an_update_that_outgrows_its_blocks_is_refused),
        cmocka_unit_test(rows_without_an_update_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
