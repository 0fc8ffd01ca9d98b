#include "emit/tables.h"

#include <stdlib.h>
#include <string.h>

enum { LINE_WIDTH = 100, MOST_ANNOTATED_ROWS = 24 };

/* Adds an item to an initialiser, and starts a new line where it would not fit. Takes `item`. */
static void add_item(Text *text, int depth, char *item)
{
    const char *line = memrchr(text_string(text), '\n', text->length);
    size_t used = line ? strlen(line + 1) : text->length;
    if (used > 0 && used + strlen(item) + 2 <= LINE_WIDTH)
        text_add(text, " %s,", item);
    else
        text_add(text, "%s%*s%s,", used ? "\n" : "", 4 * depth, "", item);
    free(item);
}

static void add_design(Text *text, const Update *update, bool annotated)
{
    const Design *design = &update->design;
    if (!annotated) {
        add_item(text, 1,
                 string_format("{%" PRId64 ", %" PRId64 ", %" PRId64 ", %" PRId64 "}", update->rows,
                               update->head, design->k, design->c));
        return;
    }
    text_add(text,
             "%s    {.rows = %" PRId64 ", .head = %" PRId64 ", .k = %" PRId64 ", .c = %" PRId64
             "}, /* b = %" PRId64 ", l = %" PRId64 " */",
             text->length ? "\n" : "", update->rows, update->head, design->k, design->c,
             update->head / design->groups, update->rows - update->head);
}

void bind_designs(Bindings *bindings, const Plan *plan)
{
    Text table = {0};
    int64_t most_groups = 2;
    for (size_t i = 0; i < plan->update_count; i++) {
        const Update *update = &plan->updates[i];
        if (update->design.kind != DESIGN_NONE)
            add_design(&table, update, plan->update_count <= MOST_ANNOTATED_ROWS);
        most_groups = max(most_groups, update->design.k);
    }
    bind_integer(bindings, "most_groups", most_groups);
    if (table.length > 0) {
        text_add(&table, "\n");
        bind_text(bindings, "designs", &table);
    }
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
    text_add(&ends, "\n");
    bind_flag(bindings, "even_stages", even);
    bind_integer(bindings, "stage_width", width);
    bind_text(bindings, "stage_ends", &ends);
}
