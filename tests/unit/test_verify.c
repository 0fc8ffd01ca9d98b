/* Plans that are broken on purpose must each be refused, for the right reason. */
#include "base/memory.h"
#include "kernels/operands.h"
#include "plan/create.h"
#include "verify/verify.h"

#include "unit.h"

static Plan *legal_plan(const char *kernel, int64_t n, int64_t budget, const char *schedule)
{
    Problem problem = problem_default(kernel_find(kernel, NULL));
    problem.n = problem.m = n;
    problem.panel = 1;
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
    return legal_plan("syrk", 137, 55, "tbs");
}

static Plan *lbc_plan(void)
{
    return legal_plan("cholesky", 400, 28, "lbc");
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

/* The first step under `step` that is the block of that name, or the nest straight over it. */
static const Step *find_step(const Step *step, const char *name, StepKind kind)
{
    const Step *leaf = step->kind == STEP_NEST ? step->child[0] : step;
    if (step->kind == kind && leaf->block && strcmp(leaf->block->name, name) == 0)
        return step;
    const Step *found = step->routine ? find_step(step->routine->body, name, kind) : NULL;
    for (int i = 0; !found && i < step->children; i++)
        found = find_step(step->child[i], name, kind);
    return found;
}

/* Steps lie in the plan's pool, so they can be written. */
static Step *block_step(Plan *plan, const char *name)
{
    return (Step *)find_step(plan->root, name, STEP_BLOCK);
}

static Step *nest_over(Plan *plan, const char *name)
{
    return (Step *)find_step(plan->root, name, STEP_NEST);
}

/* Gives the step a kind of block of its own. */
static Block *block_of(Plan *plan, const char *name)
{
    Step *step = block_step(plan, name);
    Block *block = pool_keep(&plan->pool, step->block, sizeof *block);
    step->block = block;
    return block;
}

static Step *first_pass(Plan *plan)
{
    return (Step *)plan->root->child[plan->root->child[0]->block ? 1 : 0]->routine->body;
}

/* Its last children are the tiles of its own triangle, the tiles below, and the trailing update. */
static const Step *stage_of(Plan *plan)
{
    return first_pass(plan)->child[0]->routine->body;
}

static void swap_children(const Step *sequence, int first)
{
    const Step **child = ((Step *)sequence)->child, *earlier = child[first];
    child[first] = child[first + 1];
    child[first + 1] = earlier;
}

TEST(a_design_with_a_zone_too_few)
{
    Plan *plan = tbs_plan();
    largest_update(plan)->design.k--;
    assert_refused(plan, "groups are not k =");
}

TEST(a_line_that_makes_no_plane)
{
    Plan *plan = legal_plan("syrk", 70, 400, "plane");
    largest_update(plan)->design.table = (const int32_t[]){0, 1, 2};
    assert_refused(plan, "lines 0 and 1 of the plane both hold points 1 and 2");
    plan = legal_plan("syrk", 70, 400, "plane");
    largest_update(plan)->design.groups--;
    assert_refused(plan, "on 6 groups are not the projective plane");
    plan = legal_plan("syrk", 70, 385, "plane");
    plan->problem.budget--;
    assert_refused(plan, "takes 385 words");
}

TEST(a_ring_that_is_no_field)
{
    Plan *plan = legal_plan("syrk", 72, 45, "tiled");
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
    Plan *plan = lbc_plan();
    nest_over(plan, "solve_tile")->extent.last = END(COLUMNS);
    assert_refused(plan, "no block runs");
    plan = lbc_plan();
    nest_over(plan, "solve_tile")->extent.last = END(N);
    assert_refused(plan, "both run");
    plan = lbc_plan();
    block_step(plan, "solve_tile")->terms.first = START(N);
    assert_refused(plan, "not its to run");
    plan = tbs_plan();
    nest_over(plan, "update_tile")->extent.first = END(HEAD);
    assert_refused(plan, "no block runs");
}

TEST(a_gap_between_two_guards)
{
    Plan *plan = lbc_plan();
    ((Step *)stage_of(plan)->child[stage_of(plan)->children - 3])->least++;
    assert_refused(plan, "no block runs");
}

TEST(the_parts_of_a_stage_out_of_order)
{
    for (int back = 2; back <= 3; back++) {
        Plan *plan = lbc_plan();
        swap_children(stage_of(plan), stage_of(plan)->children - back);
        assert_refused(plan, "but its block runs later");
    }
}

/* Each of these reads what its other tiles write, or overwrite. */
TEST(a_nest_in_the_wrong_direction)
{
    const char *kernel[] = {"trsm", "trmm", "solve"};
    for (size_t i = 0; i < COUNT_OF(kernel); i++) {
        Plan *plan = legal_plan(kernel[i], 100, 80, "auto");
        Step *nest = first_pass(plan);
        while (nest->extent.last.range != RANGE_N)
            nest = (Step *)nest->child[0];
        nest->tiling.descending = !nest->tiling.descending;
        assert_refused(plan, "but its block runs later");
    }
}

TEST(passes_out_of_order_or_missing)
{
    Plan *plan = legal_plan("solve", 100, 80, "auto");
    swap_children(plan->root, 1);
    assert_refused(plan, "is not the kernel's next pass");
    plan = legal_plan("solve", 100, 80, "auto");
    ((Step *)plan->root)->children--;
    assert_refused(plan, "no step runs");
}

TEST(a_block_that_reads_or_writes_the_wrong_words)
{
    Plan *plan = lbc_plan();
    block_of(plan, "solve_tile")->left.transposed = true;
    assert_refused(plan, "differ on the word");
    plan = lbc_plan();
    block_of(plan, "solve_tile")->result_transposed = true;
    assert_refused(plan, "differ on the word");
}

TEST(a_block_that_streams_what_it_has_yet_to_store)
{
    Plan *plan = lbc_plan();
    block_step(plan, "solve_tile")->terms.last = END(COLUMNS);
    assert_refused(plan, "streams that from the store");
}

TEST(a_block_too_large)
{
    Plan *plan = tbs_plan();
    plan->problem.budget--;
    assert_refused(plan, "takes 55 words with its panel, but S is 54");
    plan = legal_plan("cholesky", 100, 48, "square");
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
    first_pass(plan)->tiling.count--;
    assert_refused(plan, "no stage runs term 380");
    plan = lbc_plan();
    ((int64_t *)first_pass(plan)->tiling.end)[1] = 19;
    assert_refused(plan, "stage 1 cannot run from 20 to 19");
}

static Plan *strips_plan(void)
{
    return legal_plan("cholesky", 200, 100, "strips");
}

static const Step *strips_of(Plan *plan)
{
    return stage_of(plan)->child[0];
}

TEST(strips_of_the_wrong_shape)
{
    Plan *plan = strips_plan();
    const Tiling *strips = &strips_of(plan)->tiling;
    ((StripShape *)strips->strip)[1].trapezoid_end = strips->end[1] - 1;
    assert_refused(plan, "the trapezoid of strip 1 cannot end");
    plan = strips_plan();
    ((StripShape *)strips_of(plan)->tiling.strip)[1].height *= 2;
    assert_refused(plan, "words with its panel");
    plan = strips_plan();
    ((int64_t *)first_pass(plan)->tiling.end)[0]--;
    assert_refused(plan, "cannot run from");
    plan = strips_plan();
    nest_over(plan, "solve_tile")->extent.first = END(COLUMNS);
    assert_refused(plan, "both run");
    plan = strips_plan();
    swap_children(strips_of(plan)->child[0], 0);
    assert_refused(plan, "but its block runs later");
}

TEST(a_heavy_line_that_does_not_fit)
{
    Plan *plan = legal_plan("syrk", 400, 2100, "heavy");
    largest_update(plan)->design.apex += 5;
    largest_update(plan)->design.heavy -= 5;
    assert_refused(plan, "the first light zone takes");
    plan = legal_plan("syrk", 400, 2100, "heavy");
    largest_update(plan)->design.apex--;
    assert_refused(plan, "the schedule is illegal");
}

TEST(a_hole_that_is_filled)
{
    Plan *plan = legal_plan("syrk", 300, 5000, "catalogue");
    ListedBlock *block = largest_update(plan)->design.list->block;
    while (block->holes == 0)
        block++;
    block->holes--;
    assert_refused(plan, "both hold");
}

TEST(an_exhausted_isl_never_says_legal)
{
    Plan *plan = lbc_plan();
    swap_children(stage_of(plan), stage_of(plan)->children - 2);
    Error error = {.status = STATUS_SYSTEM};
    int abandoned = 0;
    for (unsigned long operations = 1; error.status == STATUS_SYSTEM; operations *= 3) {
        assert_false(plan_verify_within(plan, operations, &error));
        abandoned += error.status == STATUS_SYSTEM;
    }
    assert_true(abandoned > 5);
    plan_free(plan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_design_with_a_zone_too_few),
        cmocka_unit_test(a_line_that_makes_no_plane),
        cmocka_unit_test(a_ring_that_is_no_field),
        cmocka_unit_test(a_dropped_zone),
        cmocka_unit_test(a_dropped_or_repeated_tile),
        cmocka_unit_test(a_gap_between_two_guards),
        cmocka_unit_test(the_parts_of_a_stage_out_of_order),
        cmocka_unit_test(a_nest_in_the_wrong_direction),
        cmocka_unit_test(passes_out_of_order_or_missing),
        cmocka_unit_test(a_block_that_reads_or_writes_the_wrong_words),
        cmocka_unit_test(a_block_that_streams_what_it_has_yet_to_store),
        cmocka_unit_test(a_block_too_large),
        cmocka_unit_test(a_workspace_too_small),
        cmocka_unit_test(stages_that_skip_or_repeat),
        cmocka_unit_test(strips_of_the_wrong_shape),
        cmocka_unit_test(a_heavy_line_that_does_not_fit),
        cmocka_unit_test(a_hole_that_is_filled),
        cmocka_unit_test(an_exhausted_isl_never_says_legal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
