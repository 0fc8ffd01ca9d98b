/* What the first records of a table look like, and from that, which delimiter separates their
 * fields. */
#ifndef FORMATS_SAMPLE_H
#define FORMATS_SAMPLE_H

#include "formats/selection.h"
#include "formats/series.h"
#include "formats/spelling.h"

enum { MOST_SAMPLED = 100 };

/* A summary of a record's selected fields. The first field is the one where a row's name would be.
 */
typedef struct {
    int64_t line;
    int64_t all_fields;    /* selected or not */
    bool others_are_words; /* some that are not selected are text, and none is a number */
    int64_t fields, first_filled, last_filled;
    FieldKind first;
    Heading first_heading;
    uint64_t first_hash;
    bool first_empty, first_quoted;
    bool first_is_whole; /* by its value, however that is written */
    bool first_has_fraction;
    bool first_plain;               /* a number with no decimal mark */
    bool first_padded;              /* with zeros, as in 007 */
    int64_t first_whole;            /* its value if it is plain digits, or else -1 */
    int64_t numbers, texts, quoted; /* among the later fields */
    int64_t bad, missing;           /* those of them that are bad values, or NA and the like, */
    int64_t fractions;              /* that could follow a decimal mark, */
    int64_t spoiled;                /* that are text but start as a number or an error does, */
    int64_t years;                  /* that could be a year after the one before, */
    int64_t wholes, long_wholes;    /* that are plain digits, and four or more of those */
    int64_t second_whole, last_whole;
    bool counts_up; /* each later field is one more than the last */
    Series values;  /* of all its numbers, the first field's included */
    uint64_t last_hash;
    bool repeats_name; /* two neighbours are the same text */
} Outline;

typedef struct {
    char delimiter;
    const Selection *selection;
    int64_t margin; /* empty fields before every record */
    int64_t count;
    Outline record[MOST_SAMPLED];
} Sample;

/* Finds the delimiter under which the records look most like rows. */
bool sample_choose_delimiter(const TextFile *file, bool decimal_comma, char *delimiter,
                             Error *error);

/* The sample keeps a pointer to `selection`. */
bool sample_take(const TextFile *file, char delimiter, const Selection *selection, Sample *sample,
                 Error *error);

/* The typical row: the first record with numbers that has as many fields as most of those. Null if
 * no record has a number. */
const Outline *sample_typical(const Sample *sample);

static inline bool outline_has_numbers(const Outline *record)
{
    return record->numbers > 0 || record->first == FIELD_NUMBER;
}

/* Whether its later fields are plain digits, but for any that are missing. */
static inline bool outline_is_whole(const Outline *record)
{
    return record->wholes == record->numbers && record->wholes > 0 &&
           record->texts + record->bad == 0;
}

/* The value of a field of plain digits, or -1. */
int64_t field_whole(const Field *field);

#endif
