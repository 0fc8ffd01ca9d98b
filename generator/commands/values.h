/* The values of options. Each is parsed whole or refused, with a message that names `option`. */
#ifndef COMMANDS_VALUES_H
#define COMMANDS_VALUES_H

#include "base/text.h"

bool parse_count(const char *option, const char *text, int64_t least, int64_t most, int64_t *count,
                 Error *error);

enum { MOST_RANGE_VALUES = 1000 };

/* Rising and positive. */
typedef struct {
    int64_t value[MOST_RANGE_VALUES];
    size_t count;
} SweepRange;

/* A number; FIRST:LAST, at 25 points in even ratio; FIRST:LAST:STEP; FIRST:LAST:xFACTOR; or a list
 * of those with commas. */
bool parse_range(const char *option, const char *text, int64_t most, SweepRange *range,
                 Error *error);

/* A number and a unit. K, M, G and T, alone or with iB, are powers of 1024; with B, of 1000. */
bool parse_bytes(const char *option, const char *text, int64_t *bytes, Error *error);

bool parse_real(const char *option, const char *text, double *real, Error *error);

/* Sets `*second` by which of two words it is. */
bool parse_either(const char *option, const char *text, const char *first_word,
                  const char *second_word, bool *second, Error *error);

#endif
