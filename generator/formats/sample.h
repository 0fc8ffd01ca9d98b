/* What the first records of a table look like, and so what parts their fields. */
#ifndef FORMATS_SAMPLE_H
#define FORMATS_SAMPLE_H

#include "formats/fields.h"

enum { MOST_SAMPLED = 100 };

/* Of a record. Its first field is the one at the margin. */
typedef struct {
    int64_t line;
    int64_t fields, first_filled, last_filled;
    FieldKind first;
    bool first_empty, first_quoted;
    bool first_plain;               /* a number with no decimal mark */
    int64_t first_whole;            /* its value if it is plain digits, or else -1 */
    int64_t numbers, texts, quoted; /* among the later fields */
    int64_t fractions;              /* those of them that could follow a decimal mark, */
    int64_t spoiled;                /* that are text but start as a number or an error does, */
    int64_t years;                  /* that could be a year after the one before */
    int64_t wholes;                 /* those of them that are plain digits, */
    int64_t second_whole, last_whole;
    bool counts_up; /* and whether each is one more than the last */
} Outline;

typedef struct {
    char delimiter;
    int64_t margin; /* empty fields before every record */
    int64_t count;
    Outline record[MOST_SAMPLED];
} Sample;

/* A `delimiter` of 0 takes the one whose records look most like rows. */
bool sample_take(const TextFile *file, char delimiter, bool decimal_comma, Sample *sample,
                 Error *error);

/* The value of a field of plain digits, or -1. */
int64_t field_whole(const Field *field);

#endif
