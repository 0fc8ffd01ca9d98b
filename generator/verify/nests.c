#include "verify/nests.h"

#include "plan/uses.h"

#include <isl/map.h>
#include <isl/set.h>
#include <stdlib.h>

/* What a nest must do. The last two constrain a position [i, j, p]. */
typedef struct {
    const Model *model;
    const char *sizes; /* the model's parameters, in terms of the nest's */
    const char *claim; /* the instances that it owes */
    const char *depth; /* the columns that its primitives stream */
} Duty;

/* A nest within a box of parameters. */
typedef struct {
    const Proof *proof;
    const Model *model;
    isl_union_map *times; /* call -> time */
    isl_union_map *runs;  /* call -> position */
    isl_union_set *owed;
} Nest;

static void add_span_arguments(Text *text, const Primitive *primitive, char row)
{
    if (primitive->tiled)
        text_add(text, "at_%c, ", row);
    text_add(text, "lo_%c, hi_%c", row, row);
}

static void add_span_bounds(Text *text, const Primitive *primitive, int64_t tile, char row, char of)
{
    text_add(text, "lo_%c <= %c < hi_%c", of, row, of);
    if (primitive->tiled)
        text_add(text, " and at_%c <= %c < at_%c + %" PRId64, of, row, of, tile);
}

/* Adds the map from a primitive's calls to the elements [i, j] that they keep resident. A tile is
 * not clipped at the diagonal, because the generated code would not clip it. */
static void add_elements(Text *text, const Primitive *primitive, int64_t tile, const char *target)
{
    text_add(text, "%s[", primitive->name);
    add_span_arguments(text, primitive, 'i');
    if (primitive->spans == 2) {
        text_add(text, ", ");
        add_span_arguments(text, primitive, 'j');
    }
    text_add(text, "] -> %s : ", target);
    add_span_bounds(text, primitive, tile, 'i', 'i');
    text_add(text, " and ");
    add_span_bounds(text, primitive, tile, 'j', primitive->spans == 2 ? 'j' : 'i');
    if (primitive->spans == 1)
        text_add(text, " and j <= i");
}

/* call -> [i, j, p]: what the generated primitives do, which is the trusted part of the proof. */
static isl_union_map *read_meaning(const Proof *proof, const Duty *duty)
{
    Text text = {0};
    for (int i = 0; i < PRIMITIVE_COUNT; i++) {
        add_elements(&text, &primitives[i], proof->plan->blocking.tile, "[i, j, p]");
        /* Finishing goes on to the tile's own columns, and updating stops where the depth does. */
        text_add(&text, " and %s;",
                 primitives[i].work == WORK_FINISH ? "first <= p <= j" : duty->depth);
    }
    isl_union_map *meaning =
        map_from_format(proof->ctx, "[m, first, last] -> { %s }", text_string(&text));
    text_free(&text);
    return meaning;
}

static isl_union_map *copy(isl_union_map *map)
{
    return isl_union_map_copy(map);
}

/* [call -> call] -> position: two different calls, and work that both run. */
static isl_union_set *run_twice(const Nest *nest)
{
    isl_union_map *both = isl_union_map_domain_product(copy(nest->runs), copy(nest->runs));
    isl_union_map *same = isl_union_set_identity(isl_union_map_domain(copy(nest->runs)));
    return isl_union_map_wrap(isl_union_map_subtract_domain(both, isl_union_map_wrap(same)));
}

static bool prove_cover(const Nest *nest)
{
    const Proof *proof = nest->proof;
    isl_union_set *missed = isl_union_set_subtract(isl_union_set_copy(nest->owed),
                                                   isl_union_map_range(copy(nest->runs)));
    if (!proof_require_none(proof, missed, "no block runs the work at [row, column, term] %s"))
        return false;
    isl_union_map *extra =
        isl_union_map_subtract_range(copy(nest->runs), isl_union_set_copy(nest->owed));
    return proof_require_none(proof, isl_union_map_wrap(extra),
                              "%s runs [row, column, term] %s, which is not its to run") &&
           proof_require_none(proof, run_twice(nest),
                              "%s and %s both run [row, column, term] %s") &&
           proof_runs_once(proof, nest->times);
}

/* [instance -> instance] -> [call -> call]: each dependence, with the calls that run its ends. */
static isl_union_map *dependences_with_calls(const Nest *nest)
{
    isl_union_map *caller = isl_union_map_apply_range(copy(nest->model->position),
                                                      isl_union_map_reverse(copy(nest->runs)));
    return isl_union_map_intersect_domain(isl_union_map_product(copy(caller), caller),
                                          isl_union_map_wrap(copy(nest->model->dependences)));
}

/* call -> [i, j] */
static isl_union_map *resident_in(const Nest *nest, const Primitive *primitive)
{
    Text text = {0};
    add_elements(&text, primitive, nest->proof->plan->blocking.tile, "[i, j]");
    isl_union_map *elements = map_from_format(nest->proof->ctx, "{ %s }", text_string(&text));
    text_free(&text);
    return isl_union_map_intersect_domain(elements, isl_union_map_domain(copy(nest->times)));
}

/* A call that finishes runs its instances in the naive order. One that only updates reads its
 * operands from the store, so none of its instances may feed another element of it. */
static isl_union_set *fed_within_update(const Nest *nest, isl_union_map *pairs)
{
    isl_union_set *updating = isl_union_set_empty_ctx(nest->proof->ctx);
    for (int i = 0; i < PRIMITIVE_COUNT; i++)
        if (primitives[i].work != WORK_FINISH)
            updating = isl_union_set_union(updating,
                                           isl_union_map_domain(resident_in(nest, &primitives[i])));
    pairs =
        isl_union_map_intersect_range(pairs, isl_union_map_wrap(isl_union_set_identity(updating)));
    return isl_union_map_wrap(
        isl_union_map_subtract_domain(pairs, isl_union_map_wrap(model_same_element(nest->model))));
}

static bool prove_order(const Nest *nest)
{
    isl_union_map *pairs = dependences_with_calls(nest);
    isl_union_map *same = isl_union_set_identity(isl_union_map_domain(copy(nest->times)));
    isl_union_map *not_after = isl_union_map_subtract(
        isl_union_map_lex_ge_union_map(copy(nest->times), copy(nest->times)), same);
    isl_union_map *reversed =
        isl_union_map_intersect_range(copy(pairs), isl_union_map_wrap(not_after));
    bool ok =
        proof_require_none(nest->proof, isl_union_map_wrap(reversed),
                           "%s must come before %s, but its block %s does not run before %s") &&
        proof_require_none(nest->proof, fed_within_update(nest, copy(pairs)),
                           "%s feeds %s inside %s, which reads its operands from the store");
    isl_union_map_free(pairs);
    return ok;
}

/* The set of [rows - 1, columns - 1] over all rectangles within one call, for any parameters. */
static isl_union_set *extents(const Nest *nest, const Primitive *primitive)
{
    isl_union_map *resident = resident_in(nest, primitive);
    isl_union_map *together =
        isl_union_map_apply_range(isl_union_map_reverse(copy(resident)), resident);
    return isl_union_set_project_out_all_params(isl_union_map_deltas(together));
}

static bool prove_shape_fits(const Proof *proof, const Primitive *primitive, int64_t height,
                             int64_t width)
{
    const Blocking *blocking = &proof->plan->blocking;
    int64_t words = primitive->spans == 2 ? blocking_tile_words(blocking, height, width)
                                          : blocking_triangle_words(blocking, height);
    char *block = string_format("%s on %" PRId64 " × %" PRId64, primitive->name, height, width);
    bool ok = proof_fits(proof, words, block);
    free(block);
    return ok;
}

/* Words grow with both sides, so it is enough to try the shapes that no other contains: the
 * tallest, then the tallest that is wider than that, and so on. */
static bool prove_primitive_fits(const Nest *nest, const Primitive *primitive)
{
    const Proof *proof = nest->proof;
    isl_union_set *shapes = extents(nest, primitive);
    bool ok = true;
    for (int64_t width = 0; ok;) {
        isl_union_set *wider = set_from_format(proof->ctx, "{ [i, j] : j >= %" PRId64 " }", width);
        wider = isl_union_set_intersect(wider, isl_union_set_copy(shapes));
        isl_point *shape = NULL;
        if (proof_none(proof, isl_union_set_lexmax(wider), &shape))
            break;
        int64_t next = shape ? point_coordinate(shape, 1) + 1 : 0;
        ok = next > width ? prove_shape_fits(proof, primitive, point_coordinate(shape, 0) + 1, next)
                          : proof_abandon(proof);
        width = next;
        isl_point_free(shape);
    }
    isl_union_set_free(shapes);
    return ok;
}

static bool prove_capacity(const Nest *nest)
{
    for (int i = 0; i < PRIMITIVE_COUNT; i++)
        if (primitives[i].work != WORK_TRAILING && !prove_primitive_fits(nest, &primitives[i]))
            return false;
    return true;
}

static bool prove_in_box(const Proof *proof, const Uses *uses, const Duty *duty, size_t first,
                         size_t count)
{
    char *text = uses_box(uses, first, count);
    isl_set *box = isl_set_read_from_str(proof->ctx, text);
    free(text);
    box = isl_set_intersect(box, isl_set_read_from_str(proof->ctx, duty->sizes));
    Nest nest = {.proof = proof, .model = duty->model};
    nest.times = isl_union_map_intersect_params(isl_union_map_read_from_str(proof->ctx, uses->nest),
                                                isl_set_copy(box));
    nest.runs = isl_union_map_intersect_domain(read_meaning(proof, duty),
                                               isl_union_map_domain(copy(nest.times)));
    nest.owed =
        set_from_format(proof->ctx, "[top, head, first, last] -> { [i, j, p] : %s }", duty->claim);
    nest.owed =
        isl_union_set_intersect(nest.owed, isl_union_map_range(copy(duty->model->position)));
    nest.owed = isl_union_set_intersect_params(nest.owed, box);
    bool ok = prove_cover(&nest) && prove_order(&nest) && prove_capacity(&nest);
    isl_union_map_free(nest.times);
    isl_union_map_free(nest.runs);
    isl_union_set_free(nest.owed);
    return ok;
}

/* A box also holds arguments that the plan never passes. Only a use that fails alone refutes. */
static bool prove_uses(const Proof *proof, const Uses *uses, const Duty *duty, size_t first,
                       size_t count)
{
    if (count == 0 || prove_in_box(proof, uses, duty, first, count))
        return true;
    size_t half = count / 2;
    return count > 1 && proof->error->status == STATUS_NO &&
           prove_uses(proof, uses, duty, first, half) &&
           prove_uses(proof, uses, duty, first + half, count - half);
}

static bool prove_nest(const Proof *proof, Uses uses, const Duty *duty)
{
    bool ok = prove_uses(proof, &uses, duty, 0, uses.count);
    uses_free(&uses);
    return ok;
}

bool prove_strip_nest(const Proof *proof, const Model *syrk)
{
    Duty duty = {.model = syrk,
                 .sizes = "[n, m, end] -> { : n = end and m >= 0 }",
                 .claim = "i >= head and j >= top",
                 .depth = "-1 <= p < m"};
    return prove_nest(proof, uses_of_strip(proof->plan), &duty);
}

bool prove_stage_nest(const Proof *proof, const Model *cholesky)
{
    Duty duty = {.model = cholesky,
                 .sizes = "{ : }",
                 .claim = "first <= p < last",
                 .depth = "first <= p < last"};
    return prove_nest(proof, uses_of_stage(proof->plan), &duty);
}
