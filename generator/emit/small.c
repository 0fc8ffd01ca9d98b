#include "emit/small.h"

#include "base/memory.h"
#include "emit/blocks.h"
#include "emit/functions.h"
#include "emit/lines.h"
#include "emit/signature.h"

#include <stdlib.h>

/* Up to this side, a tile's packed rows stay in the first cache and the right source in the second.
 */
enum { LARGEST_SIDE = 128, TILE_LINES = 4, MOST_TILE_VECTORS = 3, MOST_STACK_BYTES = 4096 };

typedef struct {
    const Block *kind;
    int64_t rows, columns, terms;
} SmallBlock;

typedef struct {
    const Plan *plan;
    SmallBlock block[1 + MOST_PASSES];
    int count;
    bool suits;
    int64_t vectors, words;
} SmallPlan;

/* A block that starts at 0 each way is the only one of its pass, if it is the last too. */
static bool add_block(void *context, const Visit *visit)
{
    SmallPlan *small = context;
    const Step *step = visit->step;
    if (visit->update)
        small->suits = small->suits && visit->update->head == 0;
    if (step->kind != STEP_BLOCK || !small->suits)
        return small->suits;
    const Span rows = scope_span(visit->scope, step->rows),
               columns = scope_span(visit->scope, step->columns),
               terms = scope_span(visit->scope, step->terms);
    const bool solves = step->block->finish == FINISH_SOLVE;
    small->suits = small->count < small->plan->root->children && rows.first == 0 &&
                   columns.first == 0 && (solves ? span_size(terms) == 0 : terms.first == 0) &&
                   max(columns.last, terms.last) <= LARGEST_SIDE;
    if (small->suits)
        small->block[small->count++] =
            (SmallBlock){step->block, rows.last, columns.last, span_size(terms)};
    return false;
}

static bool is_allowed(const Plan *plan)
{
    const Problem *problem = &plan->problem;
    return kernel_has(problem->kernel, USES_SMALL_BLOCKS) && problem->in_cache && !problem->any_m &&
           !problem->freestanding && problem_is_unforced(problem) && problem->n > 0 &&
           problem->m > 0 && problem_depth(problem) > 0 && plan->blocking.method == METHOD_PACKED &&
           plan->blocking.lanes > 1 && (problem->threads == 1 || problem->m <= LARGEST_SIDE);
}

static bool copies_sources(const Problem *problem, const Block *block)
{
    return block->right.operand == kernel_result(problem->kernel);
}

static bool is_on_stack(const SmallPlan *small)
{
    return small->words * type_bytes(small->plan->problem.type) <= MOST_STACK_BYTES;
}

static SmallPlan small_plan(const Plan *plan)
{
    SmallPlan small = {.plan = plan, .suits = is_allowed(plan)};
    const int64_t lanes = plan->blocking.lanes, parts = plan->blocking.form == PANEL_PAIRED ? 2 : 1;
    plan_walk_samples(plan, plan->root, add_block, &small);
    if (!small.suits)
        return small;
    small.vectors = min(ceil_div(small.block[small.count - 1].rows, lanes), MOST_TILE_VECTORS);
    for (const SmallBlock *block = small.block; block < small.block + small.count; block++) {
        const int64_t copy =
            copies_sources(&plan->problem, block->kind) ? block->columns * block->columns : 0;
        small.words = max(small.words,
                          (block->columns + parts * block->terms) * small.vectors * lanes + copy);
    }
    small.suits = is_on_stack(&small) || small.words + lanes <= plan->cost.peak;
    return small;
}

int64_t small_stack_bytes(const Plan *plan)
{
    const SmallPlan small = small_plan(plan);
    return small.suits && is_on_stack(&small)
               ? (small.words + plan->blocking.lanes) * type_bytes(plan->problem.type)
               : 0;
}

static void write_array(Text *text, const Problem *problem, const char *field, View view)
{
    const char *name = problem->kernel->operand[view.operand].name;
    text_line(text, 2, ".%s = {%s, ld%s, %s, %s},", field, name, name,
              view_is_by_columns(problem, view) ? "true" : "false", view_shape_code(view));
}

static void write_check(Text *text, const Problem *problem, const SmallBlock *block)
{
    const char *name = problem->kernel->operand[block->kind->left.operand].name;
    text_line(text, 1, "for (size_t i = 0; i < %" PRId64 "; i++)", block->rows);
    text_line(text, 2, "if (%s[i * ld%s + i] == 0)", name, name);
    text_line(text, 3, "return (int)i + 1;");
}

static void write_block(Text *text, const Problem *problem, const SmallBlock *block)
{
    const Kernel *kernel = problem->kernel;
    const Block *kind = block->kind;
    text_line(text, 1, "const struct small_block %s = {", kind->name);
    write_array(text, problem, "result",
                (View){kernel_result(kernel), kind->result_transposed,
                       kind->shape == BLOCK_TILE ? VIEW_GENERAL : VIEW_LOWER});
    write_array(text, problem, "left", kind->left);
    write_array(text, problem, "right", kind->right);
    text_line(text, 2, ".rows = %" PRId64 ", .columns = %" PRId64 ", .terms = %" PRId64 ",",
              block->rows, block->columns, block->terms);
    if (kernel->scales)
        text_line(text, 2, ".alpha = alpha, .beta = beta,");
    else
        text_line(text, 2, ".alpha = %d, .beta = %d,", kind->subtracts ? -1 : 1,
                  !block_overwrites(kind));
    if (kernel->panel == PANEL_WEIGHTED)
        text_line(text, 2, ".has_weights = true, .weights = %s,",
                  kernel->operand[kernel_weights(kernel)].name);
    const struct {
        const char *name;
        bool is_set;
    } flags[] = {{"is_paired", kernel->panel == PANEL_PAIRED},
                 {"is_identity", kind->start == START_IDENTITY},
                 {"solves", kind->finish == FINISH_SOLVE},
                 {"copies", copies_sources(problem, kind)}};
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (flags[i].is_set)
            text_line(text, 2, ".%s = true,", flags[i].name);
    text_line(text, 1, "};");
    text_line(text, 1, "run_small_block(%s, words);", kind->name);
}

/* It takes the parameters of the function on arrays, and its workspace is never null. */
static void write_passes(Text *text, const SmallPlan *small)
{
    const Problem *problem = &small->plan->problem;
    char *parameters = signature_list(problem, ON_ARRAYS, LIST_PARAMETERS);
    code_line(text, 0, "VECTOR_CODE static int run_small(%s)", parameters);
    text_line(text, 0, "{");
    text_line(
        text, 1,
        "real *words = (real *)((char *)workspace + -(uintptr_t)workspace %% SMALL_ALIGNMENT);");
    for (const SmallBlock *block = small->block; block < small->block + small->count; block++)
        (block->kind->shape == BLOCK_DIAGONAL ? write_check : write_block)(text, problem, block);
    text_line(text, 1, "return 0;\n}");
    free(parameters);
}

/* The general method deals with any other arguments, and says what is wrong with them. */
static char *condition_code(const Problem *problem, const char *prefix)
{
    Text text = {0};
    text_add(&text, "%s", problem->kernel->scales ? "alpha != 0 && " : "");
    for (int i = 0; i < kernel_operands(problem->kernel); i++) {
        const Operand *operand = &problem->kernel->operand[i];
        char *length = line_length_code(problem, i, prefix);
        text_add(&text, "%s && ", operand->name);
        if (operand->structure != STRUCTURE_DIAGONAL)
            text_add(&text, "ld%s >= %s && ", operand->name, length);
        free(length);
    }
    text_add(&text, "(uintptr_t)workspace %% _Alignof(real) == 0 && runs_here()");
    return text_take(&text);
}

void bind_small(Bindings *bindings, const Plan *plan, const char *prefix)
{
    const SmallPlan small = small_plan(plan);
    if (!small.suits)
        return;
    Text text = {0};
    char *arguments = signature_list(&plan->problem, ON_ARRAYS, LIST_ARGUMENTS),
         *condition = condition_code(&plan->problem, prefix);
    bind_flag(bindings, "small", true);
    bind_flag(bindings, "small_on_stack", is_on_stack(&small));
    bind_integer(bindings, "small_vectors", small.vectors);
    bind_integer(bindings, "small_lines", TILE_LINES);
    bind_integer(bindings, "small_words", small.words + plan->blocking.lanes);
    bind_format(bindings, "small_arguments", "%s", arguments);
    write_passes(&text, &small);
    bind_text(bindings, "small_functions", &text);
    code_line(&text, 1, "if (%s) {", condition);
    bind_text(bindings, "small_condition", &text);
    free(arguments);
    free(condition);
}
