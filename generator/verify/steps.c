#include "verify/steps.h"

#include "verify/leaves.h"
#include "verify/model.h"

static isl_union_map *copy(isl_union_map *map)
{
    return isl_union_map_copy(map);
}

/* [visit -> visit] -> position: two different visits, and work that both run. */
static isl_union_set *run_twice(const Leaves *leaves)
{
    isl_union_map *both = isl_union_map_domain_product(copy(leaves->runs), copy(leaves->runs));
    isl_union_map *earlier =
        isl_union_map_lex_lt_union_map(copy(leaves->times), copy(leaves->times));
    return isl_union_map_wrap(isl_union_map_intersect_domain(both, isl_union_map_wrap(earlier)));
}

/* Takes `owed`. Work outside the loops would vanish from the dependences, so this comes first. */
static bool prove_cover(const Proof *proof, const Leaves *leaves, isl_union_set *owed)
{
    isl_union_map *extra =
        isl_union_map_subtract_range(copy(leaves->runs), isl_union_set_copy(owed));
    if (!proof_require_none(proof, isl_union_map_wrap(extra),
                            "%s runs [row, column, term] %s, which is not its to run")) {
        isl_union_set_free(owed);
        return false;
    }
    isl_union_set *missed = isl_union_set_subtract(owed, isl_union_map_range(copy(leaves->runs)));
    return proof_require_none(proof, missed, "no block runs the work at [row, column, term] %s") &&
           proof_require_none(proof, run_twice(leaves),
                              "%s and %s both run [row, column, term] %s");
}

/* Takes `accesses`, which are the blocks' at each position. */
static bool prove_same_words(const Proof *proof, const Model *model, const Leaves *leaves,
                             isl_union_map *of_loops, isl_union_map *accesses)
{
    isl_union_map *position = isl_union_map_intersect_range(
        copy(model->position), isl_union_map_range(copy(leaves->runs)));
    isl_union_map *wanted =
        isl_union_map_intersect_domain(copy(of_loops), isl_union_map_domain(copy(position)));
    isl_union_map *given = isl_union_map_apply_range(position, accesses);
    isl_union_map *differing = isl_union_map_subtract(copy(given), copy(wanted));
    differing = isl_union_map_union(differing, isl_union_map_subtract(wanted, given));
    return proof_require_none(proof, isl_union_map_wrap(differing),
                              "for %s, its block and the loops differ on the word %s");
}

/* Takes `pairs`, and keeps those whose second instance is at one of the positions. */
static isl_union_map *ending_at(const Model *model, isl_union_map *pairs, isl_union_set *positions)
{
    isl_union_map *there =
        isl_union_map_intersect_range(copy(model->position), isl_union_set_copy(positions));
    return isl_union_map_intersect_range(pairs, isl_union_map_domain(there));
}

/* A block streams its sources from the stores, before it writes anything, and its threads and ranks
 * share the elements in any way. So no other element of the block may come first. One that
 * overwrites a source may wait for words to be read, but not for words to be written. */
static bool prove_streams_apart(const Proof *proof, const Model *model, const Leaves *leaves,
                                isl_union_map *inside)
{
    isl_union_map *flow = isl_union_map_intersect(model_flow(model), copy(inside));
    isl_union_map *fed = isl_union_map_union(ending_at(model, copy(inside), leaves->streamed),
                                             ending_at(model, flow, leaves->streamed_over));
    return proof_require_none(
        proof, isl_union_map_wrap(fed),
        "%s must come before %s, but their block streams that from the store");
}

/* Threads finish a block's rows side by side. Only in factoring does one wait, for earlier rows. */
static bool prove_rows_apart(const Proof *proof, const Model *model, const Leaves *leaves,
                             isl_union_map *inside)
{
    isl_union_map *row = model_coordinate(model, 'i');
    isl_union_map *down = isl_union_map_lex_lt_union_map(copy(row), copy(row));
    isl_union_map *across =
        isl_union_map_union(copy(down), isl_union_map_lex_gt_union_map(copy(row), row));
    across =
        isl_union_map_intersect(isl_union_map_intersect(model_flow(model), copy(inside)), across);
    across = isl_union_map_subtract(across, ending_at(model, down, leaves->factored));
    return proof_require_none(proof, isl_union_map_wrap(across),
                              "%s feeds %s, which another thread may run at the same time");
}

static bool prove_order(const Proof *proof, const Model *model, const Leaves *leaves)
{
    isl_union_map *time = isl_union_map_coalesce(isl_union_map_apply_range(
        copy(model->position),
        isl_union_map_apply_domain(copy(leaves->times), copy(leaves->runs))));
    isl_union_map *across =
        isl_union_map_subtract(copy(model->dependences), model_same_element(model));
    isl_union_map *inside = isl_union_map_intersect(
        across, isl_union_map_apply_range(copy(time), isl_union_map_reverse(copy(time))));
    isl_union_map *reversed = isl_union_map_intersect(
        copy(model->dependences), isl_union_map_lex_gt_union_map(copy(time), time));
    bool ok = proof_require_none(proof, isl_union_map_wrap(reversed),
                                 "%s must come before %s, but its block runs later") &&
              prove_streams_apart(proof, model, leaves, inside) &&
              prove_rows_apart(proof, model, leaves, inside);
    isl_union_map_free(inside);
    return ok;
}

/* The step owes the instances whose positions meet `claim`, for all parameters that meet `given`.
 */
static bool prove_step(const Proof *proof, const Model *model, const Step *step, const char *given,
                       const char *claim)
{
    const char *depth = proof->plan->problem.kernel->depth == SIZE_M ? "m" : "n";
    const SymbolicScope scope = {{[RANGE_N] = {"0", "n"},
                                  [RANGE_M] = {"0", "m"},
                                  [RANGE_DEPTH] = {"0", depth},
                                  [RANGE_STAGE] = {"first", "last"}}};
    Leaves leaves = leaves_collect(proof, step, scope, given);
    isl_union_set *owed = isl_union_set_intersect(
        set_from_format(proof->ctx, LEAF_PARAMETERS " -> { [i, j, p] : %s and %s }", given, claim),
        isl_union_map_range(copy(model->position)));
    bool ok = prove_cover(proof, &leaves, owed) &&
              prove_same_words(proof, model, &leaves, model->writes, copy(leaves.writes)) &&
              prove_same_words(proof, model, &leaves, model->reads, copy(leaves.reads)) &&
              prove_order(proof, model, &leaves);
    leaves_free(&leaves);
    return ok;
}

static bool prove_stages_partition(const Proof *proof, const Tiling *stages)
{
    const int64_t n = proof->plan->problem.n;
    int64_t done = 0;
    for (size_t i = 0; i < stages->count; done = stages->end[i++])
        if (stages->end[i] <= done || stages->end[i] > n)
            return proof_refuse(proof, "stage %zu cannot run from %" PRId64 " to %" PRId64, i, done,
                                stages->end[i]);
    return done == n || proof_refuse(proof, "no stage runs term %" PRId64, done);
}

/* Stages split the terms. That is legal if no dependence runs to an earlier term, and any one stage
 * runs its own. */
static bool prove_stages(const Proof *proof, const Model *model, const Step *nest)
{
    isl_union_map *term = model_coordinate(model, 'p');
    isl_union_map *backward = isl_union_map_intersect(
        isl_union_map_lex_gt_union_map(copy(term), term), copy(model->dependences));
    isl_union_set *outside =
        isl_union_set_subtract(isl_union_map_range(copy(model->position)),
                               set_from_format(proof->ctx, "[n] -> { [i, j, p] : 0 <= p < n }"));
    return proof_require_none(proof, isl_union_set_union(isl_union_map_wrap(backward), outside),
                              "the work cannot be cut into stages, because of %s") &&
           prove_stages_partition(proof, &nest->tiling) &&
           prove_step(proof, model, nest->child[0], "0 <= first < last <= n", "first <= p < last");
}

bool prove_pass(const Proof *proof, const Routine *pass)
{
    Model model = model_create(proof->ctx, pass->loops, proof->plan->problem.exact_order);
    const Step *body = pass->body;
    bool ok = body->kind == STEP_NEST && body->tiling.size == 0
                  ? prove_stages(proof, &model, body)
                  : prove_step(proof, &model, body, "n >= 0 and m >= 0", "true");
    model_free(&model);
    return ok;
}

/* Its caller shows that no dependence joins two elements of an update, so its blocks may run in any
 * order. They must only read and write as the update as a whole is said to. */
bool prove_strip(const Proof *proof, const Step *design)
{
    static const char given[] = "0 <= top <= head <= end and 0 <= first <= last";
    SymbolicScope scope = {{[RANGE_TRIANGLE] = {"top", "end"},
                            [RANGE_HEAD] = {"top", "head"},
                            [RANGE_TERMS] = {"first", "last"}}};
    Leaves whole = leaves_collect(proof, design, scope, given);
    Leaves strip = leaves_collect(proof, design->child[0], scope, given);
    isl_union_set *owed =
        isl_union_set_intersect(isl_union_map_range(copy(whole.runs)),
                                set_from_format(proof->ctx, "[head] -> { [i, j, p] : i >= head }"));
    bool ok =
        prove_cover(proof, &strip, owed) &&
        proof_require_none(
            proof, isl_union_map_wrap(isl_union_map_subtract(copy(strip.reads), copy(whole.reads))),
            "at [row, column, term] %s, a tile of an update wrongly takes %s");
    leaves_free(&whole);
    leaves_free(&strip);
    return ok;
}
