#include "formats/requirement.h"

#include "base/integer.h"

bool requirement_refuse(Requirement requirement, const char *path, int64_t line, int64_t row,
                        int64_t column, double value, Error *error)
{
    Text text = {0};
    text_add(&text, "%s", path);
    if (line > 0)
        text_add(&text, ":%" PRId64, line);
    text_add(&text, ": row %" PRId64 ", column %" PRId64 " is ", row + 1, column + 1);
    if (isfinite(value))
        text_add(&text, "%g, which overflows f32\ngive --type f64", value);
    else
        text_add(&text, "%s\nput a number there, or leave its row or column out",
                 isinf(value) ? "infinite"
                 : line > 0   ? "NaN or missing"
                              : "NaN");
    if (isnan(value) && requirement.gaps == GAPS_FILLED_IF_ASKED)
        text_add(&text, ", or give --missing mean");
    if (isnan(value) && requirement.part != PART_ALL && row != column)
        text_add(&text, "; if only the other triangle is filled, give --uplo %s",
                 requirement.part == PART_LOWER ? "upper" : "lower");
    error_set(error, STATUS_USAGE, "%s", text_string(&text));
    text_free(&text);
    return false;
}

bool shape_check(const char *path, int64_t rows, int64_t columns, Error *error)
{
    return (Wide)max(rows, 1) * max(columns, 1) <= MOST_ELEMENTS ||
           fail(error, STATUS_USAGE,
                "the size of %s overflows: it claims to be %" PRId64 " × %" PRId64
                ", and the limit is 2^50 elements",
                path, rows, columns);
}
