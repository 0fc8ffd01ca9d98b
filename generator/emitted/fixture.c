#include "emitted/fixture.h"

#include "base/random.h"
#include "emitted/child.h"
#include "emitted/equation.h"

#include <float.h>
#include <math.h>

/* A sum of this many products of small integers, times a small scalar, is exact even in f32. */
enum { MOST_NONZERO_TERMS = 1 << 17 };

typedef double ElementSource(uint64_t *state, const Problem *problem, bool is_pivot);

/* Every term counts, since none is zero unless the sums are very long. A division by a power of two
 * is exact, and so is the root of its square. */
static double small_integer(uint64_t *state, const Problem *problem, bool is_pivot)
{
    const int64_t depth = problem_depth(problem);
    if (is_pivot)
        return (double)(1 << random_below(state, 3));
    if (depth > MOST_NONZERO_TERMS && random_below(state, depth) >= MOST_NONZERO_TERMS)
        return 0;
    return random_nonzero(state, 2);
}

static double root_of_size(const Problem *problem)
{
    return sqrt((double)max(problem->n, problem->m));
}

/* The part off the diagonal has a norm below 1, and yet each term is far above the rounding. */
static double well_conditioned(uint64_t *state, const Problem *problem, bool is_pivot)
{
    const double fraction = (double)random_below(state, 1000003) / 1000003;
    if (is_pivot)
        return 1 + fraction;
    return random_nonzero(state, 1) * (1 + fraction) / (4 * root_of_size(problem));
}

static void fill(const OperandArray *array, const Problem *problem, ElementSource *source,
                 uint64_t *state)
{
    const bool is_triangle = array_is_triangle(array);
    for (int64_t i = 0; i < array->rows; i++) {
        const IndexRun stored = array_stored_columns(array, i);
        for (int64_t j = stored.first; j < stored.end; j++)
            array_set(array, i, j, source(state, problem, i == j && is_triangle));
    }
}

FixtureKind fixture_best_kind(const Kernel *kernel)
{
    if (equation_lone_term(kernel, "="))
        return FIXTURE_FORWARD;
    return equation_lone_term(kernel, kernel->operand[kernel_result(kernel)].name)
               ? FIXTURE_BACKWARD
               : FIXTURE_ROUNDED;
}

static void work_backward(Fixture *fixture, uint64_t *state)
{
    const Problem *problem = &fixture->problem;
    const OperandArray blank = array_create(problem, kernel_result(problem->kernel));
    fixture->expected = array_as_result(problem, &blank);
    fill(&fixture->expected, problem, small_integer, state);
    equation_define_last_operand(&(EquationValues){problem, fixture->operand, &fixture->expected});
}

Fixture fixture_create(const Problem *problem, FixtureKind kind)
{
    Fixture fixture = {.problem = *problem, .kind = kind};
    uint64_t state = 1;
    for (int i = 0; i < kernel_operands(problem->kernel); i++) {
        fixture.operand[i] = array_create(problem, i);
        if (problem_reads(problem, i))
            fill(&fixture.operand[i], problem,
                 fixture.kind == FIXTURE_ROUNDED ? well_conditioned : small_integer, &state);
    }
    if (fixture.kind == FIXTURE_BACKWARD)
        work_backward(&fixture, &state);
    return fixture;
}

void fixture_free(Fixture *fixture)
{
    for (int i = 0; i < MOST_OPERANDS; i++)
        array_free(&fixture->operand[i]);
    array_free(&fixture->expected);
}

static void check_equal(const OperandArray *result, const OperandArray *expected)
{
    for (int64_t i = 0; i < result->rows; i++) {
        const IndexRun stored = array_stored_columns(result, i);
        for (int64_t j = stored.first; j < stored.end; j++)
            if (array_get(result, i, j) != array_get(expected, i, j))
                child_reject("element (%" PRId64 ", %" PRId64 ") of its result is %.17g, not %g", i,
                             j, array_get(result, i, j), array_get(expected, i, j));
    }
}

/* The roundings of a sum of N terms add up as a random walk does. */
static double rounding_tolerance(const Problem *problem)
{
    const double epsilon = problem->type == TYPE_F64 ? DBL_EPSILON : FLT_EPSILON;
    return (8 + 4 * root_of_size(problem)) * epsilon;
}

void fixture_check(const Fixture *fixture, const OperandArray *array)
{
    const Problem *problem = &fixture->problem;
    const OperandArray result = array_as_result(problem, array);
    if (fixture->kind == FIXTURE_BACKWARD)
        check_equal(&result, &fixture->expected);
    else
        equation_check(&(EquationValues){problem, fixture->operand, &result},
                       fixture->kind == FIXTURE_ROUNDED ? rounding_tolerance(problem) : 0);
}
