/* The records and fields of delimited text. A record is a line, unless quotes hold a line break. */
#ifndef FORMATS_FIELDS_H
#define FORMATS_FIELDS_H

#include "formats/stream.h"

typedef struct {
    char text[LONGEST_FIELD + 1]; /* without its quotes, or blanks at its ends */
    bool quoted;
    bool last; /* of its record */
} Field;

typedef enum {
    FIELD_MISSING,
    FIELD_NUMBER,
    FIELD_BAD, /* meant as a value, but unreadable, such as 12% */
    FIELD_TEXT
} FieldKind;

/* The comment that ends with the most numbers. */
typedef struct {
    int64_t line, numbers;
} Comment;

/* Counts the skipped lines that are not records. A line without values has delimiters or quotes,
 * and nothing else. */
typedef struct {
    int64_t comments, empty, without_values;
    Comment bare, worded; /* of those with nothing but numbers, and of the rest */
} Passed;

/* Skips such lines, and adds them to `passed` unless it is null. Returns false at the end of the
 * file. */
bool record_find(Stream *stream, char delimiter, Passed *passed);

/* Finds the next line that could be a header. It skips empty lines, and the # that starts a
 * comment. Returns false at the end of the file. */
bool line_find(Stream *stream);

/* A space as the delimiter stands for any run of blanks. */
bool field_read(Stream *stream, char delimiter, Field *field, Error *error);

/* Skips the rest of a record, without reading its fields. */
bool record_skip(Stream *stream, char delimiter, Error *error);

/* Classifies a field, whose decimal mark may be a point or a comma. A missing value is NaN, and a
 * truth value is 0 or 1. */
FieldKind field_value(const Field *field, double *value);

/* Returns the field's decimal mark, or 0 if it has none. */
char field_mark(const Field *field);

uint64_t field_hash(const Field *field);

/* Whether it is a number or a bad value that has a fraction, as 2.0, 1e-3 and <0.5 do. */
bool field_has_fraction(const Field *field);

#endif
