#include "emit/tables.h"

#include "base/memory.h"
#include "emit/lines.h"
#include "emit/stack.h"
#include "plan/designs/listed.h"
#include "plan/ranks/count.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ANNOTATED_ROWS = 24 };

static size_t last_line_length(const Text *text)
{
    size_t start = text->length;
    while (start > 0 && text->data[start - 1] != '\n')
        start--;
    return text->length - start;
}

void table_add(Text *text, int depth, char *item)
{
    size_t used = last_line_length(text);
    if (used > 0 && used + strlen(item) + 2 <= LINE_WIDTH)
        text_add(text, " %s,", item);
    else
        text_add(text, "%s%*s%s,", used ? "\n" : "", 4 * depth, "", item);
    free(item);
}

typedef struct {
    const int32_t *table;
    size_t start; /* in `numbers` */
} PlacedTable;

typedef struct {
    Text designs, numbers;
    bool annotated, mixed, heavy;
    size_t length; /* of `numbers` */
    PlacedTable *placed;
    size_t count;
} DesignTables;

/* Where a design's table starts. Each is added the first time that it is needed. */
static size_t table_start(DesignTables *tables, const Design *design)
{
    for (size_t i = 0; i < tables->count; i++)
        if (tables->placed[i].table == design->table)
            return tables->placed[i].start;
    const size_t start = tables->length, length = design->kind == DESIGN_LISTED
                                                      ? listed_table_length(design)
                                                      : (size_t)design->c + 1;
    APPEND(tables->placed, tables->count, ((PlacedTable){design->table, start}));
    tables->length += length;
    for (size_t i = 0; i < length; i++)
        table_add(&tables->numbers, 1,
                  string_format("%s%d", design->table[i] < 0 ? "~" : "",
                                design->table[i] < 0 ? ~design->table[i] : design->table[i]));
    return start;
}

static void add_field(Text *entry, const DesignTables *tables, const char *name, int64_t value)
{
    text_add(entry, "%s%s%" PRId64, entry->length ? ", " : "{", tables->annotated ? name : "",
             value);
}

static void add_family(Text *entry, DesignTables *tables, const Design *design)
{
    text_add(entry, ", %s", tables->annotated ? ".family = " : "");
    for (const char *c = design_name(design); *c; c++)
        text_add(entry, "%c", toupper((unsigned char)*c));
    if (!tables->annotated || design->kind == DESIGN_FIELD)
        add_field(entry, tables, ".reduction = ", design->field.reduction);
    if (design->table)
        text_add(entry, ", %sdesign_tables + %zu", tables->annotated ? ".table = " : "",
                 table_start(tables, design));
    else if (!tables->annotated)
        text_add(entry, ", 0");
}

static void add_design(DesignTables *tables, const Update *update)
{
    const Design *design = &update->design;
    Text entry = {0};
    add_field(&entry, tables, ".rows = ", update->rows);
    add_field(&entry, tables, ".head = ", update->head);
    add_field(&entry, tables, ".groups = ", design->groups);
    add_field(&entry, tables, ".k = ", design->k);
    add_field(&entry, tables, ".c = ", design->c);
    if (tables->mixed)
        add_family(&entry, tables, update->head > 0 ? design : &(Design){.kind = DESIGN_CYCLIC});
    if (design->heavy || (tables->heavy && !tables->annotated)) {
        add_field(&entry, tables, ".heavy = ", design->heavy);
        add_field(&entry, tables, ".apex = ", design->apex);
    }
    text_add(&entry, "}");
    if (tables->annotated) {
        if (update->head > 0 && design->kind != DESIGN_LISTED && !design->heavy)
            text_line(&tables->designs, 1, "/* b = %" PRId64 ", l = %" PRId64 " */",
                      update->head / design->groups, update->rows - update->head);
        code_line(&tables->designs, 1, "%s,", text_string(&entry));
    } else {
        table_add(&tables->designs, 1, text_take(&entry));
    }
    text_free(&entry);
}

void bind_table(Bindings *bindings, const char *key, Text *table)
{
    if (table->length == 0)
        return;
    if (table->data[table->length - 1] != '\n')
        text_add(table, "\n");
    bind_text(bindings, key, table);
}

void bind_designs(Bindings *bindings, const Plan *plan)
{
    DesignTables tables = {.annotated = plan->update_count <= MOST_ANNOTATED_ROWS};
    const Update *end = plan->updates + plan->update_count;
    bool has_designs = false;
    for (const Update *it = plan->updates; it < end; it++) {
        has_designs = has_designs || it->head > 0;
        if (it->head > 0)
            bind_flag(bindings, design_name(&it->design), true);
        tables.mixed |= it->head > 0 && it->design.kind != DESIGN_CYCLIC;
        tables.heavy |= it->design.heavy > 0;
    }
    for (const Update *it = plan->updates; it < end; it++)
        if (it->head > 0 || (has_designs && plan->ranges))
            add_design(&tables, it);
    bind_flag(bindings, "several_families", tables.mixed);
    bind_flag(bindings, "heavy", tables.heavy);
    bind_flag(bindings, "holes", stack_most_holes(plan) > 0);
    bind_integer(bindings, "most_holes", stack_most_holes(plan));
    free(tables.placed);
    bind_table(bindings, "designs", &tables.designs);
    bind_table(bindings, "design_tables", &tables.numbers);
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
        table_add(&line, 1, string_format("%d", distribution->line[u]));
    bind_table(bindings, "pattern_line", &line);
    bind_format(bindings, "family", "%s", families[distribution->pattern.family]);
    bind_integer(bindings, "order", distribution->pattern.order);
    bind_integer(bindings, "owners", distribution->pattern.blocks);
    bind_integer(bindings, "layer_count", distribution->pattern.layers);
    bind_flag(bindings, "layers", distribution->pattern.layers > 1);
    bind_integer(bindings, "side", distribution->side);
    bind_integer(bindings, "unit", distribution->unit);
    bind_integer(bindings, "most_slabs", distribution->most_slabs);
    bind_integer(bindings, "most_tiles", distribution->most_tiles);
}
