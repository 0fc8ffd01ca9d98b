#include "rewrite/last_values.h"

#include "base/memory.h"
#include "emit/names.h"
#include "rewrite/guard/sizes.h"

#include <stdlib.h>

/* One whose value is unknown is not read afterwards: see surroundings.c. */
LastValues last_values_find(const Tree *tree, const Scop *scop, Pool *pool)
{
    LastValues values = {0};
    for (size_t i = 0; i < tree->variable_count; i++) {
        const Variable *it = tree->variable[i];
        if (!variable_is_changed(it))
            continue;
        const LastValue last = {it, it->assigned ? NULL
                                                 : pool_function(pool, scop_last_value(scop, it))};
        if (last.function || (it->assigned && variable_has_last_value(it)))
            APPEND(values.at, values.count, last);
    }
    return values;
}

static bool is_needed(const LastValues *values, char *const *code, size_t index)
{
    for (size_t i = 0; i < values->count; i++)
        if (i != index && code[i] && code_mentions(code[i], values->at[index].variable->name))
            return true;
    return false;
}

/* Each value is in terms of the variables as they were, so a variable is set after all that need
 * it.
 */
bool last_values_write(const LastValues *values, const Sizes *sizes, Text *text)
{
    char **code = allocate(values->count, sizeof *code);
    size_t written = 0;
    for (size_t i = 0; i < values->count; i++) {
        const LastValue *it = &values->at[i];
        code[i] =
            it->function ? function_code(sizes, it->function) : node_text(it->variable->value);
    }
    for (size_t turn = 0; turn < values->count * values->count; turn++) {
        const size_t i = turn % values->count;
        const Variable *variable = values->at[i].variable;
        if (!code[i] || is_needed(values, code, i))
            continue;
        text_add(text, "%s%s = (__typeof__(%s%s))(%s);\n", variable->root, variable->name,
                 variable->root, variable->name, code[i]);
        free(code[i]);
        code[i] = NULL;
        written++;
    }
    for (size_t i = 0; i < values->count; i++)
        free(code[i]);
    free(code);
    return written == values->count;
}
