#include "commands/values.h"

#include "base/integer.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool parse_count(const char *option, const char *text, int64_t least, int64_t most, int64_t *count,
                 Error *error)
{
    char *end = NULL;
    errno = 0;
    int64_t value = strtoll(text, &end, 10);
    if (end == text || *end)
        return fail(error, STATUS_USAGE, "%s needs a whole number, not '%s'", option, text);
    if (value < 0)
        return fail(error, STATUS_USAGE, "%s %s is negative", option, text);
    if (errno == ERANGE || value > most)
        return fail(error, STATUS_USAGE, "%s %s overflows: the largest is %" PRId64, option, text,
                    most);
    if (value < least)
        return fail(error, STATUS_USAGE, "%s must be at least %" PRId64, option, least);
    *count = value;
    return true;
}

/* Bytes in the unit, or 0 if it is none. */
static int64_t unit_bytes(const char *unit)
{
    static const char prefixes[] = "kmgt";
    const char *prefix = *unit ? strchr(prefixes, tolower((unsigned char)*unit)) : NULL;
    if (!prefix)
        return strcasecmp(unit, "b") == 0;
    bool decimal = strcasecmp(unit + 1, "b") == 0;
    if (!decimal && unit[1] && strcasecmp(unit + 1, "ib") != 0 && strcasecmp(unit + 1, "i") != 0)
        return 0;
    int64_t bytes = 1;
    for (const char *each = prefixes; each <= prefix; each++)
        bytes *= decimal ? 1000 : 1024;
    return bytes;
}

bool parse_bytes(const char *option, const char *text, int64_t *bytes, Error *error)
{
    enum { MOST_DIGITS = 24 };
    if (*text == '-')
        return fail(error, STATUS_USAGE, "%s %s is negative", option, text);
    /* In integers, so that 0.3MB is not a byte short. */
    Wide value = 0, scale = 0;
    int count = 0;
    const char *at = text;
    for (; isdigit((unsigned char)*at) || (*at == '.' && !scale); at++) {
        scale = *at == '.' ? 1 : scale * 10;
        if (*at != '.' && ++count > MOST_DIGITS)
            return fail(error, STATUS_USAGE, "%s %s overflows", option, text);
        value = *at == '.' ? value : value * 10 + (*at - '0');
    }
    int64_t unit = unit_bytes(at + (*at == ' '));
    if (count == 0 || unit == 0)
        return fail(error, STATUS_USAGE,
                    "%s needs a size with a unit, such as 64MiB, 1.5G or 500MB, not '%s'", option,
                    text);
    value = value * unit / (scale ? scale : 1);
    *bytes = (int64_t)value;
    return value <= INT64_MAX || fail(error, STATUS_USAGE, "%s %s overflows", option, text);
}

bool parse_real(const char *option, const char *text, double *real, Error *error)
{
    char *end = NULL;
    *real = strtod(text, &end);
    return (end != text && !*end && isfinite(*real)) ||
           fail(error, STATUS_USAGE, "%s needs a finite number, not '%s'", option, text);
}

bool parse_either(const char *option, const char *text, const char *first_word,
                  const char *second_word, bool *second, Error *error)
{
    *second = strcmp(text, second_word) == 0;
    return *second || strcmp(text, first_word) == 0 ||
           fail(error, STATUS_USAGE, "%s is %s or %s, not '%s'", option, first_word, second_word,
                text);
}
