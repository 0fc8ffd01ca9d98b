#include "order/clauses.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\r\n"

/* The caller frees the result. */
static char *without_comments(const char *text)
{
    char *copy = string_copy(text);
    for (char *at = strchr(copy, '#'); at; at = strchr(at, '#'))
        memset(at, ' ', strcspn(at, "\n"));
    return copy;
}

/* The first semicolon or closing brace outside all brackets, or else the end of the text. */
static const char *clause_end(const char *at)
{
    for (int depth = 0; *at && (depth > 0 || !strchr(";}", *at)); at++)
        depth += (strchr("([{", *at) != NULL) - (strchr(")]}", *at) != NULL);
    return at;
}

static bool is_blank_until(const char *at, char end)
{
    return at[strspn(at, BLANKS)] == end;
}

static isl_stat add_map(isl_map *map, void *argument)
{
    isl_map_list **list = argument;
    *list = isl_map_list_add(*list, map);
    return isl_stat_ok;
}

isl_map_list *clauses_read(isl_ctx *ctx, const char *text,
                           isl_union_map *(*read)(isl_ctx *ctx, const char *clause))
{
    char *plain = without_comments(text);
    const char *brace = strchr(plain, '{'), *end = brace;
    isl_map_list *list = brace ? isl_map_list_alloc(ctx, 1) : NULL;
    while (list && (end == brace || *end == ';')) {
        const char *start = end + 1;
        end = clause_end(start);
        char *clause =
            string_format("%.*s{%.*s}", (int)(brace - plain), plain, (int)(end - start), start);
        isl_union_map *map = is_blank_until(start, ';') ? NULL : read(ctx, clause);
        if (!map || isl_union_map_foreach_map(map, add_map, &list) != isl_stat_ok)
            list = isl_map_list_free(list);
        isl_union_map_free(map);
        free(clause);
    }
    if (list && (*end != '}' || !is_blank_until(end + 1, '\0')))
        list = isl_map_list_free(list);
    free(plain);
    return list;
}
