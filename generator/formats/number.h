/* Numbers as decimal text. Both ways are exact, and neither depends on the locale. */
#ifndef FORMATS_NUMBER_H
#define FORMATS_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

enum {
    NO_DECIMAL_MARK = 256, /* equals no character */
    LONGEST_NUMBER = 4096, /* that is read */
    LONGEST_WRITTEN_F64 = 24,
    LONGEST_WRITTEN_F32 = 16
};

/* Reads a number such as -12, .45 or 1.0D-02 to the nearest double, with `mark` as its decimal
 * mark. Returns where it ends, or null if `text` does not start with one. */
const char *number_scan(const char *text, int mark, double *value);

/* Whether all of `text` is a number, or a name of NaN or infinity. */
bool number_parse(const char *text, int mark, double *value);

/* Writes few digits that read back as `value`, or with `single` as the same float. There is always
 * a point or an exponent, and no terminator. Returns the end. */
char *number_write(char *text, double value, bool single);

#endif
