/* What the spelling of a field tells, where it is not a number. */
#ifndef FORMATS_SPELLING_H
#define FORMATS_SPELLING_H

#include <stdbool.h>

/* Whether the text stands for a value that cannot be read, such as 12%, $5, 1,234.5, 3 kg or
 * #DIV/0!. Dates, times and other names that start with a digit do not. */
bool spells_bad_value(const char *text);

/* Whether it is a word of a sentence, such as "of" or "name:", and so names no column. */
bool spells_prose(const char *word);

/* Whether it names a row or column that is made from the others, as "Total" and "mean" do. */
bool spells_total(const char *name);

typedef enum {
    HEADS_DATA,
    HEADS_TOTALS,        /* which need not be whole */
    HEADS_TIME,          /* such as "year", which may be a label or a regressor */
    HEADS_COUNTS_OR_IDS, /* such as "no", "case" or "plot" */
    HEADS_IDS            /* such as "id", "sample_no" or "Unnamed: 0" */
} Heading;

/* What a column of whole numbers is likely to hold, by its name. */
Heading heading_of(const char *name);

#endif
