/* A plan's cost comes from a few tiles of each nest. Here every tile is visited instead. The direct
 * method has no tiles. */
#include "kernels/operands.h"
#include "plan/create.h"

#include "unit.h"

typedef struct {
    const Plan *plan;
    Cost cost;
} Sum;

/* The cost of a design includes all that lies under it. */
static bool add_visit(void *context, const Visit *visit)
{
    Sum *sum = context;
    assert_true(visit->weight == 1);
    cost_add(&sum->cost, visit_cost(visit, &sum->plan->problem, &sum->plan->blocking), 1);
    return !visit->update;
}

static void check_cost(const Plan *plan)
{
    Sum sum = {.plan = plan};
    Walk walk = plan_walker(plan);
    walk.visit = add_visit;
    walk.context = &sum;
    walk_step(&walk, plan->root, scope_of(&plan->problem));
    assert_int_equal(sum.cost.loads, plan->cost.loads);
    assert_int_equal(sum.cost.stores, plan->cost.stores);
    assert_int_equal(sum.cost.streamed, plan->cost.streamed);
    assert_int_equal(sum.cost.peak, plan->cost.peak);
}

static int64_t draw(uint32_t *seed, int64_t count)
{
    *seed = *seed * 1664525 + 1013904223;
    return (*seed >> 8) % count;
}

TEST(samples_give_the_exact_sum)
{
    uint32_t seed = 1;
    for (const Kernel *const *kernel = kernels; *kernel; kernel++) {
        for (int round = 0; round < 60; round++) {
            Problem problem = problem_default(*kernel);
            problem.n = 1 + draw(&seed, 400);
            problem.m = kernel_has_m(*kernel) ? 1 + draw(&seed, round % 2 ? 200 : 4) : problem.n;
            problem.budget = 40 + draw(&seed, round % 3 ? 300 : 20000);
            problem.upper = draw(&seed, 2);
            problem.transpose = kernel_transposes(*kernel) && draw(&seed, 2);
            Plan *plan = plan_create(&problem, &(Error){0});
            assert_non_null(plan);
            if (plan->blocking.method != METHOD_DIRECT)
                check_cost(plan);
            plan_free(plan);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(samples_give_the_exact_sum)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
