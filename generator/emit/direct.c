#include "emit/direct.h"

#include "emit/direct_entry.h"
#include "emit/direct_passes.h"
#include "emit/registers.h"
#include "kernels/operands.h"
#include "plan/direct.h"

/* A budget counts the stack too, so with one, only what should become registers is kept there. */
int64_t direct_stack_bytes(const Plan *plan)
{
    enum { MOST_STACK_BYTES = 16384 };
    const Problem *problem = &plan->problem;
    const Direct *direct = &plan->blocking.direct;
    const int64_t bytes = direct->scratch * type_bytes(problem->type);
    const bool has_room = problem->in_cache && !problem->freestanding && !direct->shared;
    if (problem->any_n)
        return 0;
    return direct->straight || (has_room && bytes <= MOST_STACK_BYTES) ? bytes : 0;
}

static void add_lanes(Text *text, int64_t first, int64_t count)
{
    for (int64_t lane = first; lane < first + count; lane++)
        text_add(text, ", %" PRId64, lane);
}

/* An expression for one vector from so many pieces. */
static void write_joined(Text *text, int64_t first, int64_t pieces, int64_t piece)
{
    if (pieces == 1) {
        text_add(text, "part[%" PRId64 "]", first);
        return;
    }
    text_add(text, "SHUFFLE(");
    write_joined(text, first, pieces / 2, piece);
    text_add(text, ", ");
    write_joined(text, first + pieces / 2, pieces / 2, piece);
    add_lanes(text, 0, pieces * piece);
    text_add(text, ")");
}

/* The lanes that interleave one half of each piece of two vectors. */
static void bind_halves(Bindings *bindings, const char *key, int64_t lanes, int64_t piece, int half)
{
    Text text = {0};
    for (int64_t lane = 0; lane < lanes; lane++)
        text_add(&text, "%s%" PRId64, lane ? ", " : "",
                 lane % 2 * lanes + lane / piece * piece + half * piece / 2 + lane % piece / 2);
    bind_text(bindings, key, &text);
}

static void bind_pieces(Bindings *bindings, const Plan *plan)
{
    const int64_t lanes = plan->blocking.lanes, piece = 16 / type_bytes(plan->problem.type);
    Text joined = {0};
    write_joined(&joined, 0, lanes / piece, piece);
    bind_text(bindings, "joined", &joined);
    bind_halves(bindings, "low_halves", lanes, piece, 0);
    bind_halves(bindings, "high_halves", lanes, piece, 1);
}

static void bind_squares(Bindings *bindings, const Plan *plan)
{
    const Target *target = plan->problem.target;
    const Type type = plan->problem.type;
    bind_flag(bindings, "squares", true);
    bind_format(bindings, "mask", "%s", target->mask[type]);
    bind_format(bindings, "masked_load", "%s", target->masked_load[type]);
    bind_format(bindings, "masked_store", "%s", target->masked_store[type]);
    bind_format(bindings, "vector_sqrt", "%s", target->vector_sqrt[type]);
    bind_transposition(bindings, &plan->blocking);
}

static void bind_product(Bindings *bindings, const Plan *plan)
{
    const Problem *problem = &plan->problem;
    const PanelForm form = plan->blocking.form;
    bind_flag(bindings, "triangle_product", true);
    bind_flag(bindings, "streams", direct_streams(problem, &plan->blocking));
    bind_flag(bindings, "sources_by_columns", problem_by_columns(problem, 0));
    bind_flag(bindings, "second_by_columns", problem_by_columns(problem, 1));
    bind_flag(bindings, "weighted", form == PANEL_WEIGHTED);
    bind_flag(bindings, "paired", form == PANEL_PAIRED);
    bind_integer(bindings, "weights", kernel_weights(problem->kernel));
    bind_integer(bindings, "read_parts", form == PANEL_PAIRED ? 2 : 1);
    bind_integer(bindings, "packed_parts", form == PANEL_PLAIN ? 1 : 2);
}

static void bind_geometry(Bindings *bindings, const Blocking *blocking)
{
    const Direct *direct = &blocking->direct;
    bind_flag(bindings, "register_tiles", direct->way == DIRECT_REGISTER_TILES);
    bind_flag(bindings, "dots", direct->way == DIRECT_DOTS);
    bind_flag(bindings, "scalars", direct->way == DIRECT_SCALARS);
    bind_flag(bindings, "far", direct->far);
    bind_flag(bindings, "right_looking", direct->right_looking);
    bind_flag(bindings, "straight", direct->straight);
    bind_integer(bindings, "sliver", blocking->sliver);
    bind_integer(bindings, "across", blocking->across);
    bind_integer(bindings, "lines", blocking->lines);
    bind_integer(bindings, "cached", direct->cached);
    bind_integer(bindings, "band", direct->band);
    bind_integer(bindings, "slab", direct->slab);
    bind_integer(bindings, "inverses", direct->inverses);
    bind_flag(bindings, "packs_mirror", direct->mirror > 0);
    bind_integer(bindings, "least_mirrored", DIRECT_LEAST_MIRRORED);
    bind_integer(bindings, "few_columns", DIRECT_FEW_COLUMNS);
}

double direct_work_per_volume(const Problem *problem)
{
    return problem_multiply_adds(problem) /
           ((double)problem->n * (double)problem->n * (double)problem->m);
}

static void bind_any_n(Bindings *bindings, const Problem *problem)
{
    bind_format(bindings, "mask_word", problem->type == TYPE_F64 ? "long long" : "int");
    bind_format(bindings, "take", problem->any_n ? "take_exactly" : "take");
    bind_format(bindings, "put", problem->any_n ? "put_exactly" : "put");
    bind_flag(bindings, "any_rows",
              problem->any_n && (problem->any_m || !kernel_has_m(problem->kernel)));
    bind_flag(bindings, "own_scratch", direct_finds_scratch(problem));
    bind_format(bindings, "least_shared", "%.0f",
                DIRECT_LEAST_SHARED / direct_work_per_volume(problem));
}

bool direct_finds_scratch(const Problem *problem)
{
    return problem->any_n && problem->in_cache && !problem->freestanding && !problem->compact;
}

void bind_direct(Bindings *bindings, const Plan *plan, const PlanUsage *usage, const char *prefix)
{
    const DirectWork work = plan->problem.kernel->direct;
    bind_flag(bindings, "direct", true);
    bind_flag(bindings, "strips", work == DIRECT_STRIPS);
    bind_flag(bindings, "fills_registers",
              plan->problem.target->registers == 16 &&
                  plan->blocking.across * plan->blocking.sliver == 3 * plan->blocking.lanes);
    bind_format(bindings, "fused_letters", plan->problem.type == TYPE_F64 ? "pd" : "ps");
    bind_flag(bindings, "factors", work == DIRECT_FACTOR);
    bind_flag(bindings, "finishes", work == DIRECT_FACTOR);
    bind_flag(bindings, "sources", kernel_operands(plan->problem.kernel) > 1);
    bind_geometry(bindings, &plan->blocking);
    bind_integer(bindings, "most_cached_rows", direct_most_cached_rows(&plan->problem));
    bind_any_n(bindings, &plan->problem);
    if (plan->blocking.direct.way == DIRECT_SQUARES)
        bind_squares(bindings, plan);
    else if (plan->blocking.lanes > 1)
        bind_pieces(bindings, plan);
    if (work == DIRECT_PRODUCT)
        bind_product(bindings, plan);
    else if (work == DIRECT_STRIPS)
        bind_direct_passes(bindings, plan, usage);
    bind_direct_entry(bindings, plan, prefix);
}
