/* Conveniences on isl. */
#ifndef BASE_POLYHEDRA_H
#define BASE_POLYHEDRA_H

#include "base/text.h"

#include <isl/point.h>
#include <isl/union_map.h>
#include <isl/union_set.h>

/* A context that reports errors through null results alone. */
isl_ctx *quiet_context(void);

int64_t point_coordinate(isl_point *point, int position);

PRINTF_LIKE(2) isl_union_set *set_from_format(isl_ctx *ctx, const char *format, ...);
PRINTF_LIKE(2) isl_union_map *map_from_format(isl_ctx *ctx, const char *format, ...);

#endif
