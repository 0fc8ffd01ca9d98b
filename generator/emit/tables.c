#include "emit/tables.h"

#include "emit/frames.h"
#include "plan/ranks/distribution.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_WIDTH = 100, MOST_ANNOTATED_ROWS = 24 };

static size_t last_line_length(const Text *text)
{
    size_t start = text->length;
    while (start > 0 && text->data[start - 1] != '\n')
        start--;
    return text->length - start;
}

/* Adds an item to an initialiser, and starts a new line where it would not fit. Takes `item`. */
static void add_item(Text *text, int depth, char *item)
{
    size_t used = last_line_length(text);
    if (used > 0 && used + strlen(item) + 2 <= LINE_WIDTH)
        text_add(text, " %s,", item);
    else
        text_add(text, "%s%*s%s,", used ? "\n" : "", 4 * depth, "", item);
    free(item);
}

typedef struct {
    Text designs, lines;
    bool annotated, mixed;
    int64_t line_count, line_start[LARGEST_PLANE + 1]; /* by order: its place in `lines`, plus 1 */
} Tables;

/* The generated `detail` of a design. A plane's line is added the first time that it is needed. */
static int64_t detail_of(Tables *tables, const Design *design)
{
    if (!design->line)
        return design->field.reduction;
    if (!tables->line_start[design->c]) {
        tables->line_start[design->c] = tables->line_count + 1;
        tables->line_count += design->c + 1;
        for (int64_t u = 0; u <= design->c; u++)
            add_item(&tables->lines, 1, string_format("%" PRId64, design->line[u]));
    }
    return tables->line_start[design->c] - 1;
}

static void add_field(Text *entry, const Tables *tables, const char *name, int64_t value)
{
    text_add(entry, "%s%s%" PRId64, entry->length ? ", " : "{", tables->annotated ? name : "",
             value);
}

static void add_design(Tables *tables, const Update *update)
{
    const Design *design = &update->design;
    Text entry = {0};
    add_field(&entry, tables, ".rows = ", update->rows);
    add_field(&entry, tables, ".head = ", update->head);
    add_field(&entry, tables, ".k = ", design->k);
    add_field(&entry, tables, ".c = ", design->c);
    if (tables->mixed) {
        add_field(&entry, tables, ".detail = ", detail_of(tables, design));
        text_add(&entry, ", %s", tables->annotated ? ".family = " : "");
        for (const char *c = design_name(design); *c; c++)
            text_add(&entry, "%c", toupper((unsigned char)*c));
    }
    text_add(&entry, "}");
    if (tables->annotated)
        text_add(&tables->designs, "%s    %s, /* b = %" PRId64 ", l = %" PRId64 " */",
                 tables->designs.length ? "\n" : "", text_string(&entry),
                 update->head / design->groups, update->rows - update->head);
    else
        add_item(&tables->designs, 1, text_take(&entry));
    text_free(&entry);
}

/* Takes the text. An empty table leaves its key unbound. */
static void bind_table(Bindings *bindings, const char *key, Text *table)
{
    if (table->length == 0)
        return;
    text_add(table, "\n");
    bind_text(bindings, key, table);
}

static void bind_list(Bindings *bindings, const BlockList *list)
{
    Text members = {0}, ends = {0};
    size_t count = 0;
    for (const ListedBlock *block = list->block; block < list->block + list->count; block++) {
        for (const Member *member = block->member; member < block->member + block->count; member++)
            add_item(&members, 1,
                     string_format("%s%" PRId64, member->diagonal ? "~" : "", member->group));
        count += block->count;
        add_item(&ends, 1, string_format("%zu", count));
    }
    bind_table(bindings, "listed_members", &members);
    bind_table(bindings, "listed_ends", &ends);
    bind_integer(bindings, "listed_groups", list->groups);
}

void bind_designs(Bindings *bindings, const Plan *plan)
{
    Tables tables = {.annotated = plan->update_count <= MOST_ANNOTATED_ROWS};
    for (size_t i = 0; i < plan->update_count; i++) {
        const Design *design = &plan->updates[i].design;
        bind_flag(bindings, design_name(design), !is_bound(bindings, design_name(design)));
        tables.mixed |= design->kind != DESIGN_NONE && design->kind != DESIGN_CYCLIC;
        if (design->list)
            bind_list(bindings, design->list);
    }
    for (size_t i = 0; i < plan->update_count; i++)
        if (plan->updates[i].design.kind != DESIGN_NONE)
            add_design(&tables, &plan->updates[i]);
    bind_flag(bindings, "families", tables.mixed);
    bind_integer(bindings, "most_groups", frames_most_groups(plan));
    bind_table(bindings, "designs", &tables.designs);
    bind_table(bindings, "plane_lines", &tables.lines);
}

void bind_stages(Bindings *bindings, const Plan *plan)
{
    if (plan->stage_count == 0)
        return;
    int64_t width = plan->stages[0].last;
    bool even = true;
    Text ends = {0};
    for (size_t i = 0; i < plan->stage_count; i++) {
        const Stage *stage = &plan->stages[i];
        even = even && stage->last == min(stage->first + width, plan->problem.n);
        add_item(&ends, 2, string_format("%" PRId64, stage->last));
    }
    bind_flag(bindings, "even_stages", even);
    bind_integer(bindings, "stage_width", width);
    bind_table(bindings, "stage_ends", &ends);
}

void bind_distribution(Bindings *bindings, const Plan *plan)
{
    static const char *const families[] = {[TG_PAIRS] = "TG_PAIRS",
                                           [TG_PENCIL] = "TG_PENCIL",
                                           [TG_PROJECTIVE] = "TG_PROJECTIVE",
                                           [TG_AFFINE] = "TG_AFFINE"};
    const Distribution *distribution = plan->distribution;
    Text line = {0};
    for (int64_t u = 0; distribution->line && u <= distribution->pattern.order; u++)
        add_item(&line, 1, string_format("%" PRId64, distribution->line[u]));
    bind_table(bindings, "pattern_line", &line);
    bind_format(bindings, "family", "%s", families[distribution->pattern.family]);
    bind_integer(bindings, "order", distribution->pattern.order);
    bind_integer(bindings, "blocks", distribution->pattern.blocks);
    bind_integer(bindings, "layers", distribution->pattern.layers);
    bind_flag(bindings, "layered", distribution->pattern.layers > 1);
    bind_integer(bindings, "side", distribution->side);
    bind_integer(bindings, "unit", distribution->unit);
    bind_integer(bindings, "most_slabs", distribution->most_slabs);
    bind_integer(bindings, "most_tiles", distribution->most_tiles);
}
