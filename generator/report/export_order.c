/* Writes a plan as an order: a clause for each statement that has work in each tile of each block.
 * A block takes its terms in turn, and each by rows. That also finishes its own columns legally,
 * since an element of column p is final before any later row or column needs it. */
#include "kernels/operands.h"
#include "order/order.h"
#include "plan/describe.h"
#include "plan/resident.h"
#include "report/export.h"

#include <stdlib.h>
#include <string.h>

/* Reading a tile back takes isl some milliseconds. */
enum { MOST_EXPORTED_TILES = 20000 };

typedef struct {
    Text *text;
    isl_ctx *ctx;
    isl_map_list *position; /* for each statement, as in Loops */
    isl_map *time;          /* position -> time, in the block in hand */
    const ResidentBlock *block;
    int64_t blocks;
    bool scales; /* with beta = 1, only if nothing else would touch the result */
} OrderWriter;

/* Takes `times`. isl prints a map between braces, which a clause does not have. */
static void write_clause(const OrderWriter *writer, isl_map *times)
{
    times = isl_map_remove_redundancies(times);
    char *printed = isl_map_is_empty(times) == isl_bool_false ? isl_map_to_str(times) : NULL;
    if (printed)
        text_line(writer->text, 1, "%.*s;", (int)(strlen(printed) - strlen("{  }")),
                  printed + strlen("{ "));
    free(printed);
    isl_map_free(times);
}

static void write_box(const OrderWriter *writer, Span rows, Span columns, Span terms)
{
    isl_set *box = positions_within(isl_set_universe(isl_space_set_alloc(writer->ctx, 0, AXES)),
                                    &(PositionBox){{rows, columns, terms}});
    isl_map *time = isl_map_intersect_domain(isl_map_copy(writer->time), box);
    for (int i = 0; i < isl_map_list_size(writer->position); i++)
        write_clause(writer, isl_map_apply_range(isl_map_list_get_at(writer->position, i),
                                                 isl_map_copy(time)));
    isl_map_free(time);
}

/* Scaling is term -1. A block that is finished takes its first group's columns as further terms. */
static void write_tile(void *context, Span rows, Span columns, bool diagonal)
{
    (void)diagonal;
    const OrderWriter *writer = context;
    const ResidentBlock *block = writer->block;
    Span terms = block->terms;
    if (writer->scales && block->kind->start == START_SCALED && terms.first == 0)
        terms.first = -1;
    if (block->kind->finish != FINISH_NONE) {
        const Span own = {block->group->first, block->group->first + block->group->count};
        if (terms.last == own.first)
            terms.last = own.last;
        else
            write_box(writer, rows, columns, own);
    }
    write_box(writer, rows, columns, terms);
}

static void write_block(void *context, const ResidentBlock *block)
{
    OrderWriter *writer = context;
    text_line(writer->text, 1, "# %s", block->kind->meaning);
    writer->block = block;
    writer->time = isl_map_from_union_map(map_from_format(
        writer->ctx, "{ [i, j, p] -> " BLOCK_TIME "[%" PRId64 ", p, i, j] }", writer->blocks++));
    resident_list_tiles(block, write_tile, writer);
    isl_map_free(writer->time);
}

/* An order takes no overrides, so the command that reads it back has none. */
static void write_heading(const Plan *plan, Text *text)
{
    Problem plain = plan->problem;
    plain.overrides = (Overrides){0};
    plain.schedule = "auto";
    text_add(text, ORDER_VERSION_MARK "%d\n", ORDER_VERSION);
    text_add(text, "# Exported by trigen " TRIGEN_VERSION ", from\n#     trigen plan ");
    problem_describe(&plan->problem, text);
    text_add(text, "\n# It loads %s words and stores %s. To prove and count it:\n",
             digits((int64_t)plan->cost.loads).text, digits((int64_t)plan->cost.stores).text);
    text_add(text, "#     trigen verify ");
    problem_describe(&plain, text);
    text_add(text, " --order FILE\n# A time is [block, term, row, column]. Fast memory is emptied "
                   "after each block.\n");
}

static bool check_exportable(const Plan *plan, Error *error)
{
    const Problem *problem = &plan->problem;
    if (!kernel_has(problem->kernel, OFFERS_ORDER))
        return fail(error, STATUS_USAGE,
                    "%s takes no --order, so it cannot be exported as one\nexport it as .json",
                    problem->kernel->title);
    if (problem->ranks || problem->any_m)
        return fail(error, STATUS_USAGE,
                    "an order is for one memory and fixed sizes, so it takes no %s\n"
                    "leave that out, or export the plan as .json",
                    problem->ranks ? "--ranks" : "-m any");
    return plan_count_tiles(plan) <= MOST_EXPORTED_TILES ||
           fail(error, STATUS_USAGE,
                "this plan is too large to list as an order, which takes up to %s tiles\n"
                "give a smaller -n or more memory, or export it as .json",
                digits(MOST_EXPORTED_TILES).text);
}

/* isl lists a union's maps in the order of a hash table, which is no order to keep in a file. */
static int compare_statements(isl_map *a, isl_map *b, void *unused)
{
    (void)unused;
    return strcmp(isl_map_get_tuple_name(a, isl_dim_in), isl_map_get_tuple_name(b, isl_dim_in));
}

static isl_map_list *list_positions(isl_ctx *ctx, const Problem *problem)
{
    Model model = model_create(ctx, problem_first_loops(problem), false);
    isl_union_map *position = order_with_sizes(isl_union_map_copy(model.position), problem);
    isl_map_list *list = isl_union_map_get_map_list(position);
    isl_union_map_free(position);
    model_free(&model);
    return isl_map_list_sort(list, compare_statements, NULL);
}

bool export_order(const Plan *plan, Text *text, Error *error)
{
    if (!check_exportable(plan, error))
        return false;
    OrderWriter writer = {.text = text, .ctx = quiet_context()};
    writer.scales = plan->problem.beta != 1 || problem_depth(&plan->problem) == 0;
    writer.position = list_positions(writer.ctx, &plan->problem);
    write_heading(plan, text);
    text_add(text, "{\n");
    plan_list_blocks(plan, write_block, &writer);
    text_add(text, "}\n");
    isl_map_list_free(writer.position);
    return proof_close(&(Proof){writer.ctx, plan, .error = error}, true);
}
