/* The proof is an induction on the tree. A sequence is legal if its children are, if no two of them
 * share work, and if no dependence runs to an earlier one. A nest is legal if its body is on any
 * tile, and if any tile does the same as a sequence of its two parts, wherever it is cut. So the
 * proof holds for every tiling, and isl never sees a tile's size. */
#include "verify/steps.h"

#include "verify/leaves.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const Proof *proof;
    const Model *model;
    int depth; /* of nests, which names their parameters */
} StepProof;

static isl_union_set *copy(isl_union_set *set)
{
    return isl_union_set_copy(set);
}

/* Takes both. Work outside the loops would vanish from the dependences, so this comes first. */
static bool prove_cover(const Proof *proof, isl_union_set *work, isl_union_set *owed)
{
    bool ok = proof_require_none(proof, isl_union_set_subtract(copy(work), copy(owed)),
                                 "a block runs [row, column, term] %s, which is not its to run") &&
              proof_require_none(proof, isl_union_set_subtract(copy(owed), copy(work)),
                                 "no block runs the work at [row, column, term] %s");
    isl_union_set_free(work);
    isl_union_set_free(owed);
    return ok;
}

static bool prove_in_turn(const StepProof *it, isl_union_set *earlier, isl_union_set *later)
{
    if (!proof_require_none(it->proof, isl_union_set_intersect(copy(earlier), copy(later)),
                            "two blocks both run [row, column, term] %s"))
        return false;
    isl_union_map *reversed = isl_union_map_intersect_domain(
        isl_union_map_copy(it->model->dependences), model_instances_at(it->model, copy(later)));
    reversed =
        isl_union_map_intersect_range(reversed, model_instances_at(it->model, copy(earlier)));
    return proof_require_none(it->proof, isl_union_map_wrap(reversed),
                              "%s must come before %s, but its block runs later");
}

static bool prove_step(StepProof it, const Step *step, SymbolicScope scope);

static bool prove_sequence(const StepProof *it, const Step *step, const SymbolicScope *scope)
{
    isl_union_set *earlier = isl_union_set_empty_ctx(it->proof->ctx);
    bool ok = true;
    for (int i = 0; ok && i < step->children; i++) {
        isl_union_set *work = work_of_step(it->proof, step->child[i], *scope);
        ok =
            prove_step(*it, step->child[i], *scope) && (i == 0 || prove_in_turn(it, earlier, work));
        earlier = isl_union_set_coalesce(isl_union_set_union(earlier, work));
    }
    isl_union_set_free(earlier);
    return ok;
}

/* A tile is [first, last), and `cut` lies inside it. */
typedef struct {
    char first[16], cut[16], last[16];
} TileNames;

static isl_union_set *work_of_tile(const StepProof *it, const Step *nest, SymbolicScope scope,
                                   const char *first, const char *last)
{
    return work_of_step(it->proof, nest->child[0], symbolic_tile(scope, nest, first, last));
}

static bool prove_any_cut(const StepProof *it, const Step *nest, SymbolicScope scope,
                          const TileNames *tile)
{
    char *parameters = string_format("%s, %s", scope.parameters, tile->cut),
         *given =
             string_format("%s and %s < %s < %s", scope.given, tile->first, tile->cut, tile->last);
    scope.parameters = parameters;
    scope.given = given;
    isl_union_set *low = work_of_tile(it, nest, scope, tile->first, tile->cut),
                  *high = work_of_tile(it, nest, scope, tile->cut, tile->last);
    const bool descends = nest->tiling.descending;
    bool ok =
        prove_in_turn(it, descends ? high : low, descends ? low : high) &&
        prove_cover(it->proof, isl_union_set_coalesce(isl_union_set_union(copy(low), copy(high))),
                    work_of_tile(it, nest, scope, tile->first, tile->last));
    isl_union_set_free(low);
    isl_union_set_free(high);
    free(parameters);
    free(given);
    return ok;
}

/* A strip runs the same work, however far down its trapezoid goes. */
static bool prove_any_trapezoid(const StepProof *it, const Step *body, SymbolicScope strip)
{
    char *parameters = string_format("%s, bottom", strip.parameters),
         *given = string_format("%s and %s <= bottom <= n", strip.given,
                                symbolic_edge(&strip, END(TRAPEZOID)));
    strip.parameters = parameters;
    strip.given = given;
    const SymbolicScope longer =
        symbolic_bind(strip, RANGE_TRAPEZOID, symbolic_edge(&strip, START(TRAPEZOID)), "bottom");
    bool ok = prove_cover(it->proof, work_of_step(it->proof, body, longer),
                          work_of_step(it->proof, body, strip)) &&
              prove_step(*it, body, longer);
    free(parameters);
    free(given);
    return ok;
}

static bool prove_nest(StepProof it, const Step *nest, SymbolicScope scope)
{
    TileNames tile;
    snprintf(tile.first, sizeof tile.first, "first%d", it.depth);
    snprintf(tile.cut, sizeof tile.cut, "cut%d", it.depth);
    snprintf(tile.last, sizeof tile.last, "last%d", it.depth++);
    char *parameters = string_format("%s, %s, %s", scope.parameters, tile.first, tile.last),
         *given = string_format("%s and %s <= %s < %s <= %s", scope.given,
                                symbolic_edge(&scope, nest->extent.first), tile.first, tile.last,
                                symbolic_edge(&scope, nest->extent.last));
    scope.parameters = parameters;
    scope.given = given;
    const SymbolicScope inside = symbolic_tile(scope, nest, tile.first, tile.last);
    bool ok = (nest->tiling.strip ? prove_any_trapezoid(&it, nest->child[0], inside)
                                  : prove_step(it, nest->child[0], inside)) &&
              prove_any_cut(&it, nest, scope, &tile);
    free(parameters);
    free(given);
    return ok;
}

/* A step that never runs at the plan's sizes is not emitted, and so owes nothing. */
static bool prove_step(StepProof it, const Step *step, SymbolicScope scope)
{
    if (!usage_has_work(it.proof->usage, step))
        return true;
    char *given = symbolic_guard(&scope, step);
    scope.given = given;
    bool ok = step->block               ? prove_block(it.proof, it.model, step, &scope)
              : step->kind == STEP_NEST ? prove_nest(it, step, scope)
              : step->kind == STEP_CALL
                  ? prove_step(it, step->routine->body, symbolic_call(&scope, step))
                  : prove_sequence(&it, step, &scope);
    free(given);
    return ok;
}

/* The step owes every instance of the model. */
static bool prove_whole(const Proof *proof, const Model *model, const Step *step,
                        SymbolicScope scope)
{
    isl_union_set *owed = isl_union_set_intersect(
        isl_union_map_range(isl_union_map_copy(model->position)),
        set_from_format(proof->ctx, "[%s] -> { [i, j, p] : %s }", scope.parameters, scope.given));
    return prove_cover(proof, work_of_step(proof, step, scope), isl_union_set_coalesce(owed)) &&
           prove_step((StepProof){proof, model, 0}, step, scope);
}

bool prove_pass(const Proof *proof, const Routine *pass)
{
    const Problem *problem = &proof->plan->problem;
    const SymbolicScope scope = {
        {[RANGE_N] = {"0", "n"},
         [RANGE_M] = {"0", "m"},
         [RANGE_DEPTH] = {"0", problem->kernel->depth == SIZE_M ? "m" : "n"}},
        "n, m",
        "n >= 0 and m >= 0"};
    Model model = model_create(proof->ctx, pass->loops, problem->exact_order);
    bool ok = prove_whole(proof, &model, pass->body, scope);
    model_free(&model);
    return ok;
}

/* Its caller shows that no dependence joins two elements of an update, so its blocks may run in any
 * order. They must only read and write as the update as a whole is said to. */
bool prove_strip(const Proof *proof, const Step *design)
{
    const SymbolicScope scope = {{[RANGE_TRIANGLE] = {"top", "end"},
                                  [RANGE_HEAD] = {"top", "head"},
                                  [RANGE_TERMS] = {"first", "last"}},
                                 "top, head, end, first, last",
                                 "0 <= top <= head <= end and 0 <= first <= last"};
    isl_union_set *strip =
        isl_union_set_intersect(work_of_step(proof, design, scope),
                                set_from_format(proof->ctx, "[head] -> { [i, j, p] : i >= head }"));
    Model model = model_of_independent(strip, work_reads(proof, design->block),
                                       work_writes(proof, design->block));
    bool ok = prove_whole(proof, &model, design->child[0], scope);
    model_free(&model);
    return ok;
}
