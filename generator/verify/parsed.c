#include "verify/parsed.h"

#include "base/memory.h"
#include "base/text.h"

#include <isl/set.h>
#include <stdlib.h>
#include <string.h>

/* Takes `text`. */
static isl_basic_set *parse_once(ParsedSets *parsed, isl_ctx *ctx, char *text)
{
    for (size_t i = parsed->count; i-- > 0;) {
        if (strcmp(parsed->at[i].text, text) != 0)
            continue;
        free(text);
        return isl_basic_set_copy(parsed->at[i].set);
    }
    isl_basic_set *set = isl_basic_set_read_from_str(ctx, text);
    APPEND(parsed->at, parsed->count, ((ParsedSet){text, set}));
    return isl_basic_set_copy(set);
}

isl_union_set *parsed_positions(ParsedSets *parsed, isl_ctx *ctx, const char *parameters,
                                const char *conditions)
{
    isl_basic_set *all =
        parse_once(parsed, ctx, string_format("[%s] -> { [i, j, p] }", parameters));
    for (const char *at = conditions; at;) {
        const char *end = strstr(at, " and ");
        const int length = (int)(end ? (size_t)(end - at) : strlen(at));
        all = isl_basic_set_intersect(
            all, parse_once(parsed, ctx,
                            string_format("[%s] -> { [i, j, p] : %.*s }", parameters, length, at)));
        at = end ? end + strlen(" and ") : NULL;
    }
    return isl_union_set_from_basic_set(all);
}

void parsed_free(ParsedSets *parsed)
{
    for (size_t i = 0; i < parsed->count; i++) {
        free(parsed->at[i].text);
        isl_basic_set_free(parsed->at[i].set);
    }
    free(parsed->at);
}
