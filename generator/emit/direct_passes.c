#include "emit/direct_passes.h"

#include "emit/blocks.h"

/* A strip's `right` is the N × N matrix. If the block has that on the left, this is its transpose.
 */
static Block as_strips(Block block)
{
    if (block.left.shape != VIEW_SYMMETRIC)
        return block;
    const View square = block.left;
    block.left = block.right;
    block.right = square;
    block.result_transposed = !block.result_transposed;
    return block;
}

static void write_view(Text *text, int depth, const Problem *problem, const char *field, View view)
{
    text_line(text, depth, ".%s = operand(work, %d, %s), .%s_shape = %s,", field, view.operand,
              view_is_by_columns(problem, view) ? "true" : "false", field, view_shape_code(view));
}

static void write_pass(Text *text, int depth, const Problem *problem, const Block *block)
{
    const View result = {kernel_result(problem->kernel), block->result_transposed,
                         block_is_lower(block) ? VIEW_LOWER : VIEW_GENERAL};
    text_line(text, depth, "return (struct pass){ /* %s */", block->meaning);
    write_view(text, depth + 1, problem, "result", result);
    write_view(text, depth + 1, problem, "left", block->left);
    write_view(text, depth + 1, problem, "right", block->right);
    if (block->finish == FINISH_SOLVE)
        text_line(text, depth + 1, ".solves = true,%s",
                  block->start == START_IDENTITY ? " .inverts = true," : "");
    text_line(text, depth, "};");
}

static void bind_needs(Bindings *bindings, const Block *block)
{
    const bool solves = block->finish == FINISH_SOLVE;
    bind_flag(bindings, "solves", solves);
    bind_flag(bindings, "finishes", solves);
    bind_flag(bindings, "multiplies", !solves);
    bind_flag(bindings, "identity", block->start == START_IDENTITY);
}

void bind_direct_passes(Bindings *bindings, const Plan *plan, const PlanUsage *usage)
{
    const StepSet *blocks = &usage->blocks;
    const bool checks = blocks->at[0]->block->shape == BLOCK_DIAGONAL;
    const int64_t passes = (int64_t)blocks->count - checks;
    Text text = {0};
    text_line(&text, 0, "DIRECT_CODE struct pass pass_at(const struct work *work, int index)\n{");
    text_line(&text, 1, passes > 1 ? "if (index == 0)" : "(void)index;");
    for (size_t i = checks; i < blocks->count; i++) {
        const Block block = as_strips(*blocks->at[i]->block);
        write_pass(&text, i + 1 < blocks->count ? 2 : 1, &plan->problem, &block);
        bind_needs(bindings, &block);
    }
    text_line(&text, 0, "}");
    bind_text(bindings, "passes", &text);
    bind_integer(bindings, "pass_count", passes);
    bind_integer(bindings, "rows", plan->problem.m);
    bind_flag(bindings, "checks_diagonal", checks);
    bind_flag(bindings, "fused", passes > 1 && plan->problem.kernel->result == STRUCTURE_GENERAL);
}
