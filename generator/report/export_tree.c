/* Writes a plan's tree of steps as JSON. docs/exporting.md describes the format. */
#include "base/memory.h"
#include "kernels/operands.h"
#include "report/export.h"
#include "report/json.h"

#include <stdlib.h>

enum { TREE_VERSION = 1 };

/* Kinds of block and routines are kept once, by name. */
typedef struct {
    const Plan *plan;
    json_t *blocks, *routines;
} TreeWriter;

static void set_string(json_t *object, const char *key, const char *value)
{
    set(object, key, json_string(value));
}

static json_t *extent_json(Extent extent)
{
    return json_pack("[s+, s+]", range_name(extent.first.range),
                     extent.first.is_end ? ".end" : ".start", range_name(extent.last.range),
                     extent.last.is_end ? ".end" : ".start");
}

static json_t *strips_json(const Tiling *tiling)
{
    json_t *strips = json_array();
    for (size_t i = 0; i < tiling->count; i++)
        append(strips, json_pack("{sI, sI, sI}", "end", (json_int_t)tiling->end[i], "trapezoid_end",
                                 (json_int_t)tiling->strip[i].trapezoid_end, "height",
                                 (json_int_t)tiling->strip[i].height));
    return json_pack("{ss, so}", "kind", "strips", "strips", strips);
}

static json_t *tiling_json(const Tiling *tiling)
{
    if (tiling->strip)
        return strips_json(tiling);
    if (tiling->by_strip)
        return json_pack("{ss}", "kind", "rectangles");
    if (!tiling->end)
        return json_pack("{ss, sI, sb, sb}", "kind", "tiles", "size", (json_int_t)tiling->size,
                         "short_first", tiling->short_first, "descending", tiling->descending);
    json_t *ends = json_array();
    for (size_t i = 0; i < tiling->count; i++)
        append(ends, json_integer(tiling->end[i]));
    return json_pack("{ss, so}", "kind", "stages", "ends", ends);
}

static json_t *holes_json(const Update *update, int64_t block)
{
    json_t *holes = json_array();
    Hole *hole = NULL;
    for (size_t i = 0, count = design_holes(&update->design, update->head, block, &hole); i < count;
         i++)
        append(holes, json_pack("[I, I]", (json_int_t)hole[i].later, (json_int_t)hole[i].earlier));
    free(hole);
    return holes;
}

static json_t *members_json(const Update *update)
{
    const Design *design = &update->design;
    json_t *blocks = json_array();
    RowGroup *group = allocate((size_t)design->k, sizeof *group);
    for (int64_t block = 0; block < design_blocks(design); block++) {
        json_t *groups = json_array(), *diagonals = json_array();
        for (int64_t u = 0, count = design_block(design, update->head, block, group); u < count;
             u++) {
            append(groups, json_pack("[I, I]", (json_int_t)group[u].first,
                                     (json_int_t)group[u].first + group[u].count));
            if (group[u].diagonal)
                append(diagonals, json_integer(group[u].first));
        }
        append(blocks, json_pack("{so, so, so}", "groups", groups, "diagonals", diagonals, "holes",
                                 holes_json(update, block)));
    }
    free(group);
    return blocks;
}

static json_t *zones_json(const Update *update)
{
    json_t *zones = json_array();
    for (int64_t zone = 0; zone < design_zones(&update->design); zone++)
        append(zones, json_pack("[I, I]", (json_int_t)update_zone_start(update, zone),
                                (json_int_t)update_zone_start(update, zone + 1)));
    return zones;
}

static json_t *design_json(const Update *update, bool with_lists)
{
    const Design *design = &update->design;
    json_t *object = json_object();
    set_string(object, "kind", design_name(design));
    set_count(object, "k", design->k);
    set_count(object, "c", design->c);
    set_count(object, "blocks", design_blocks(design));
    set(object, "members", with_lists ? members_json(update) : json_null());
    set(object, "zones", with_lists ? zones_json(update) : json_null());
    return object;
}

static json_t *update_json(const Update *update, bool with_lists)
{
    const bool has_design = update->design.kind != DESIGN_NONE;
    json_t *object = json_object();
    set_count(object, "rows", update->rows);
    set_count(object, "head", update->head);
    set_string(object, "schedule", update->strategy);
    set_count(object, "streamed_per_term", update->cost.streamed);
    set_count(object, "peak_words", update->cost.peak);
    set(object, "design", has_design ? design_json(update, with_lists) : json_null());
    return object;
}

/* The designs of the smallest updates are listed, while the file stays within some megabytes. */
static json_t *updates_json(const Plan *plan)
{
    const double most_members = 2e5;
    double members = 0;
    json_t *list = json_array();
    for (size_t i = 0; i < plan->update_count; i++) {
        const Design *design = &plan->updates[i].design;
        members += (double)design_blocks(design) * (double)design->k;
        append(list, update_json(&plan->updates[i], members <= most_members));
    }
    return list;
}

static json_t *view_json(const Kernel *kernel, View view)
{
    static const char *const shapes[] = {[VIEW_GENERAL] = "general",
                                         [VIEW_LOWER] = "lower",
                                         [VIEW_UPPER] = "upper",
                                         [VIEW_SYMMETRIC] = "symmetric"};
    return json_pack("{ss, sb, ss}", "operand", kernel->operand[view.operand].name, "transposed",
                     view.transposed, "shape", shapes[view.shape]);
}

/* A switch, so that the compiler names any shape that is left out. */
static const char *shape_name(BlockShape shape)
{
    switch (shape) {
    case BLOCK_TILE:
        return "tile";
    case BLOCK_TRIANGLE:
        return "triangle";
    case BLOCK_TRAPEZOID:
        return "trapezoid";
    case BLOCK_CLIPPED:
        return "clipped";
    case BLOCK_MIRRORED:
        return "mirrored";
    case BLOCK_DIAGONAL:
        return "diagonal";
    }
    die("a block has no shape");
}

static json_t *block_json(const Kernel *kernel, const Block *block)
{
    static const char *const starts[] = {[START_SCALED] = "scaled",
                                         [START_RESULT] = "result",
                                         [START_ZERO_ROWS] = "zero_rows",
                                         [START_ZERO_COLUMNS] = "zero_columns",
                                         [START_IDENTITY] = "identity"};
    static const char *const finishes[] = {
        [FINISH_NONE] = "none", [FINISH_SOLVE] = "solve", [FINISH_FACTOR] = "factor"};
    json_t *object = json_object();
    set_string(object, "meaning", block->meaning);
    set_string(object, "shape", shape_name(block->shape));
    set_string(object, "start", starts[block->start]);
    set_string(object, "finish", finishes[block->finish]);
    set(object, "left", view_json(kernel, block->left));
    set(object, "right", view_json(kernel, block->right));
    set(object, "result_transposed", json_boolean(block->result_transposed));
    set(object, "subtracts", json_boolean(block->subtracts));
    return object;
}

static json_t *step_json(const TreeWriter *writer, const Step *step);

static void add_routine(const TreeWriter *writer, const Routine *routine)
{
    json_t *object = json_object(), *parameters = json_array();
    set(writer->routines, routine->name, object);
    for (int i = 0; i < routine->parameters; i++)
        append(parameters, json_string(range_name(routine->parameter[i])));
    set_string(object, "meaning", routine->meaning);
    set(object, "parameters", parameters);
    set(object, "body", step_json(writer, routine->body));
}

static void add_call(const TreeWriter *writer, json_t *object, const Step *call)
{
    json_t *arguments = json_array();
    for (int i = 0; i < call->routine->parameters; i++)
        append(arguments, extent_json(call->argument[i]));
    set_string(object, "routine", call->routine->name);
    set(object, "arguments", arguments);
    if (!json_object_get(writer->routines, call->routine->name))
        add_routine(writer, call->routine);
}

static void add_block(const TreeWriter *writer, json_t *object, const Step *step)
{
    set(writer->blocks, step->block->name, block_json(writer->plan->problem.kernel, step->block));
    set_string(object, "block", step->block->name);
    set(object, "rows", extent_json(step->rows));
    set(object, "columns", extent_json(step->columns));
    set(object, "terms", extent_json(step->terms));
}

static void add_nest(json_t *object, const Step *nest)
{
    set_string(object, "range", range_name(nest->range));
    set(object, "extent", extent_json(nest->extent));
    set(object, "tiling", tiling_json(&nest->tiling));
}

static json_t *step_json(const TreeWriter *writer, const Step *step)
{
    static const char *const kinds[] = {[STEP_SEQUENCE] = "sequence",
                                        [STEP_NEST] = "nest",
                                        [STEP_DESIGN] = "design",
                                        [STEP_BLOCK] = "block",
                                        [STEP_CALL] = "call"};
    json_t *object = json_object(), *children = json_array();
    set_string(object, "kind", kinds[step->kind]);
    if (step->most > 0)
        set(object, "guard",
            json_pack("{so, sI, sI}", "extent", extent_json(step->guard), "least",
                      (json_int_t)step->least, "most", (json_int_t)step->most));
    if (step->kind == STEP_NEST)
        add_nest(object, step);
    if (step->block)
        add_block(writer, object, step);
    if (step->routine)
        add_call(writer, object, step);
    for (int i = 0; i < step->children; i++)
        append(children, step_json(writer, step->child[i]));
    set(object, "children", children);
    return object;
}

/* Each pass has its cost, unless that would be for one column, or for the ranks' joint memory, or
 * the passes keep their operands resident for each other. */
static json_t *root_json(const TreeWriter *writer)
{
    const Plan *plan = writer->plan;
    const Walk updates = plan_walker(plan);
    json_t *root = step_json(writer, plan->root), *children = json_object_get(root, "children");
    const bool shares = plan->blocking.method == METHOD_DIRECT && plan->root->children > 1;
    for (int i = 0;
         i < plan->root->children && !plan->problem.any_m && !plan->distribution && !shares; i++) {
        const Cost cost = step_cost(plan->root->child[i], scope_of(&plan->problem), &plan->problem,
                                    &plan->blocking, &updates);
        set(json_array_get(children, (size_t)i), "cost",
            json_pack("{sI, sI, sI}", "loads", (json_int_t)cost.loads, "stores",
                      (json_int_t)cost.stores, "peak_words", (json_int_t)cost.peak));
    }
    return root;
}

static json_t *problem_json(const Problem *problem)
{
    Text arguments = {0};
    problem_describe(problem, &arguments);
    json_t *object =
        json_pack("{ss, sf, sf, sb, ss, ss, sb}", "arguments", text_string(&arguments), "alpha",
                  problem->alpha, "beta", problem->beta, "transpose", problem->transpose, "layout",
                  problem->column_major ? "col" : "row", "uplo", problem->upper ? "upper" : "lower",
                  "exact_order", problem->exact_order);
    text_free(&arguments);
    return object;
}

static json_t *ranges_json(const Problem *problem)
{
    const Scope scope = scope_of(problem);
    json_t *object = json_object();
    for (RangeName range = RANGE_N; range <= RANGE_DEPTH; range++)
        set(object, range_name(range),
            problem->any_m && range != RANGE_N
                ? json_null()
                : json_pack("[i, I]", 0, (json_int_t)scope.range[range].last));
    return object;
}

bool export_tree(const Plan *plan, Text *text, Error *error)
{
    (void)error;
    const TreeWriter writer = {plan, json_object(), json_object()};
    json_t *object = json_object();
    set_string(object, "format", "trigen plan");
    set_count(object, "version", TREE_VERSION);
    set(object, "problem", problem_json(&plan->problem));
    set(object, "summary", plan_summary(plan));
    set(object, "ranges", ranges_json(&plan->problem));
    set(object, "root", root_json(&writer));
    set(object, "routines", writer.routines);
    set(object, "blocks", writer.blocks);
    set(object, "updates", updates_json(plan));
    char *printed = json_dumps(object, JSON_INDENT(1));
    if (!printed)
        die("out of memory");
    text_add(text, "%s\n", printed);
    free(printed);
    json_decref(object);
    return true;
}
