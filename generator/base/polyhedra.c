#include "base/polyhedra.h"

#include <isl/options.h>
#include <isl/val.h>

isl_ctx *quiet_context(void)
{
    isl_ctx *ctx = isl_ctx_alloc();
    if (!ctx)
        die("out of memory");
    isl_options_set_on_error(ctx, ISL_ON_ERROR_CONTINUE);
    return ctx;
}

int64_t point_coordinate(isl_point *point, int position)
{
    isl_val *value = isl_point_get_coordinate_val(point, isl_dim_set, position);
    int64_t coordinate = isl_val_get_num_si(value);
    isl_val_free(value);
    return coordinate;
}

isl_union_set *set_from_format(isl_ctx *ctx, const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    isl_union_set *set = isl_union_set_read_from_str(ctx, text_string(&text));
    text_free(&text);
    return set;
}

isl_union_map *map_from_format(isl_ctx *ctx, const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    isl_union_map *map = isl_union_map_read_from_str(ctx, text_string(&text));
    text_free(&text);
    return map;
}
