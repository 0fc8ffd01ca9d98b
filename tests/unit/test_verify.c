/* Plans that are broken on purpose must each be refused, for the right reason. */
#include "verify/verify.h"

#include "unit.h"

#include <stdlib.h>

static Plan *legal_plan(Kernel kernel, int64_t n, int64_t budget, const char *schedule)
{
    Problem problem = problem_default(kernel);
    problem.n = problem.m = n;
    problem.budget = budget;
    problem.schedule = schedule;
    Error error = {0};
    Plan *plan = plan_create(&problem, &error);
    assert_non_null(plan);
    assert_true(plan_verify(plan, &error));
    return plan;
}

static Plan *tbs_plan(void)
{
    return legal_plan(KERNEL_SYRK, 137, 55, "tbs");
}

static Plan *lbc_plan(void)
{
    return legal_plan(KERNEL_CHOLESKY, 400, 28, "lbc");
}

static Update *largest_update(Plan *plan)
{
    return &plan->updates[plan->update_count - 1];
}

/* Frees the plan. */
static void assert_refused(Plan *plan, const char *phrase)
{
    Error error = {0};
    assert_false(plan_verify(plan, &error));
    assert_contains(error.message, phrase);
    assert_int_equal(error.status, STATUS_NO);
    plan_free(plan);
}

static void edit(char **nest, const char *old, const char *replacement)
{
    const char *at = strstr(*nest, old);
    assert_non_null(at);
    char *edited =
        string_format("%.*s%s%s", (int)(at - *nest), *nest, replacement, at + strlen(old));
    free(*nest);
    *nest = edited;
}

static void assert_strip_refused(const char *old, const char *replacement, const char *phrase)
{
    Plan *plan = tbs_plan();
    edit(&plan->strip_nest, old, replacement);
    assert_refused(plan, phrase);
}

static void assert_stage_refused(const char *old, const char *replacement, const char *phrase)
{
    Plan *plan = lbc_plan();
    edit(&plan->stage_nest, old, replacement);
    assert_refused(plan, phrase);
}

TEST(a_dropped_or_repeated_block)
{
    Plan *plan = tbs_plan();
    largest_update(plan)->design.blocks--;
    assert_refused(plan, "no block holds C[");
    plan = tbs_plan();
    largest_update(plan)->design.blocks++;
    assert_refused(plan, "two blocks hold C[");
}

TEST(a_line_that_makes_no_plane)
{
    Plan *plan = legal_plan(KERNEL_SYRK, 70, 400, "plane");
    largest_update(plan)->design.line = (const int64_t[]){0, 1, 2};
    assert_refused(plan, "lines 0 and 1 of the plane both hold points 1 and 2");
    plan = legal_plan(KERNEL_SYRK, 70, 400, "plane");
    largest_update(plan)->design.blocks--;
    assert_refused(plan, "6 blocks on 7 groups are not the projective plane");
    plan = legal_plan(KERNEL_SYRK, 70, 385, "plane");
    plan->problem.budget--;
    assert_refused(plan, "takes 385 words");
}

TEST(a_ring_that_is_no_field)
{
    Plan *plan = legal_plan(KERNEL_SYRK, 72, 45, "tiled");
    assert_int_equal(largest_update(plan)->design.kind, DESIGN_FIELD);
    largest_update(plan)->design.field.reduction = 1;
    assert_refused(plan, "both hold");
}

TEST(a_dropped_zone)
{
    Plan *plan = tbs_plan();
    plan->updates[0].rows--;
    assert_refused(plan, "nothing updates zone 0");
}

TEST(a_dropped_or_repeated_tile)
{
    assert_strip_refused("top <= j < head", "top < j < head", "no block runs");
    assert_strip_refused("(j - top) mod 6", "(j - top) mod 3", "both run");
    assert_strip_refused("head <= j < i < end", "head <= j <= i < end", "not its to run");
    assert_stage_refused("last <= i < n", "last < i < n", "no block runs");
}

TEST(an_update_before_its_solve)
{
    assert_stage_refused("[3, 0, 0]", "[2, -99, 0]", "does not run before update_trailing");
}

TEST(a_solve_before_its_factor)
{
    assert_stage_refused("[2, j, i]", "[0, j, i]", "must come before");
    assert_stage_refused("[2, j, i]", "[2, -j, i]", "must come before");
}

TEST(dependent_blocks_at_one_time)
{
    assert_stage_refused("[2, j, i]", "[2, 0, i]", "must come before");
}

TEST(a_block_too_large)
{
    Plan *plan = tbs_plan();
    plan->problem.budget--;
    assert_refused(plan, "takes 55 words with its panel, but S is 54");
    plan = legal_plan(KERNEL_CHOLESKY, 100, 48, "square");
    plan->problem.budget--;
    assert_refused(plan, "solve_tile on 6 × 6 takes 48 words");
}

TEST(a_workspace_too_small)
{
    Plan *plan = tbs_plan();
    plan->cost.peak--;
    assert_refused(plan, "the workspace is 54");
}

TEST(stages_that_skip_or_repeat)
{
    Plan *plan = lbc_plan();
    plan->stage_count--;
    assert_refused(plan, "no stage runs root[380]");
    plan = lbc_plan();
    plan->stages[1].first--;
    assert_refused(plan, "runs root[19] again");
}

TEST(an_exhausted_isl_never_says_legal)
{
    Plan *plan = lbc_plan();
    edit(&plan->stage_nest, "[3, 0, 0]", "[2, -99, 0]");
    Error error = {.status = STATUS_SYSTEM};
    int abandoned = 0;
    for (unsigned long operations = 1; error.status == STATUS_SYSTEM; operations *= 3) {
        assert_false(plan_verify_within(plan, operations, &error));
        abandoned += error.status == STATUS_SYSTEM;
    }
    assert_true(abandoned > 5);
    plan_free(plan);
}

TEST(an_unreadable_nest_is_not_legal)
{
    Plan *plan = tbs_plan();
    edit(&plan->strip_nest, "->", "=>");
    Error error = {0};
    assert_false(plan_verify(plan, &error));
    assert_int_equal(error.status, STATUS_SYSTEM);
    plan_free(plan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_dropped_or_repeated_block),
        cmocka_unit_test(a_line_that_makes_no_plane),
        cmocka_unit_test(a_ring_that_is_no_field),
        cmocka_unit_test(a_dropped_zone),
        cmocka_unit_test(a_dropped_or_repeated_tile),
        cmocka_unit_test(an_update_before_its_solve),
        cmocka_unit_test(a_solve_before_its_factor),
        cmocka_unit_test(dependent_blocks_at_one_time),
        cmocka_unit_test(a_block_too_large),
        cmocka_unit_test(a_workspace_too_small),
        cmocka_unit_test(stages_that_skip_or_repeat),
        cmocka_unit_test(an_exhausted_isl_never_says_legal),
        cmocka_unit_test(an_unreadable_nest_is_not_legal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
