/* Reads a map of many clauses one clause at a time. isl takes quadratic time to read it whole. */
#ifndef ORDER_CLAUSES_H
#define ORDER_CLAUSES_H

#include <isl/map.h>
#include <isl/union_map.h>

/* Gives each clause of `text` to `read` as a map of its own, with the text's parameters, and lists
 * the maps that it returns. Null if it returns null, or the text is not one pair of braces. */
isl_map_list *clauses_read(isl_ctx *ctx, const char *text,
                           isl_union_map *(*read)(isl_ctx *ctx, const char *clause));

#endif
