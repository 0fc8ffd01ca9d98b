#include "commands/values.h"

#include "base/memory.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_POINTS = 25 };

typedef struct {
    const char *option;
    int64_t most;
    SweepRange *range;
    Error *error;
} RangeParser;

/* Rounding may give a value twice in a row, and one is kept. */
static bool add_value(const RangeParser *parser, int64_t value)
{
    SweepRange *range = parser->range;
    int64_t previous = range->count ? range->value[range->count - 1] : 0;
    if (value < previous)
        return fail(parser->error, STATUS_USAGE, "the values of %s must rise", parser->option);
    if (value > previous && range->count == MOST_RANGE_VALUES)
        return fail(parser->error, STATUS_USAGE, "%s has more than %d values", parser->option,
                    MOST_RANGE_VALUES);
    if (value > previous)
        range->value[range->count++] = value;
    return true;
}

static bool add_geometric(const RangeParser *parser, int64_t first, int64_t last, double factor)
{
    bool ok = true;
    for (int i = 0; ok && (double)first * pow(factor, i) < (double)last + 0.5; i++)
        ok = add_value(parser, llround((double)first * pow(factor, i)));
    return ok;
}

static bool add_steps(const RangeParser *parser, int64_t first, int64_t last, const char *text)
{
    int64_t step = 0;
    double factor = 0;
    if (*text == 'x')
        return parse_real(parser->option, text + 1, &factor, parser->error) &&
               (factor >= 1.001 ||
                fail(parser->error, STATUS_USAGE, "the factor of %s must be at least 1.001",
                     parser->option)) &&
               add_geometric(parser, first, last, factor);
    bool ok = parse_count(parser->option, text, 1, parser->most, &step, parser->error);
    for (int64_t value = first; ok && value <= last; value += step)
        ok = add_value(parser, value);
    return ok;
}

static bool add_part(const RangeParser *parser, char *part)
{
    int64_t first = 0, last = 0;
    if (!parse_count(parser->option, string_cut(&part, ':'), 1, parser->most, &first,
                     parser->error) ||
        !add_value(parser, first))
        return false;
    if (part && !parse_count(parser->option, string_cut(&part, ':'), first, parser->most, &last,
                             parser->error))
        return false;
    if (part)
        return add_steps(parser, first, last, part);
    return last <= first ||
           add_geometric(parser, first, last,
                         pow((double)last / (double)first, 1.0 / (DEFAULT_POINTS - 1)));
}

bool parse_range(const char *option, const char *text, int64_t most, SweepRange *range,
                 Error *error)
{
    RangeParser parser = {option, most, range, error};
    char *copy = string_copy(text), *rest = copy;
    bool ok = true;
    for (range->count = 0; ok && rest;)
        ok = add_part(&parser, string_cut(&rest, ','));
    free(copy);
    return ok;
}
