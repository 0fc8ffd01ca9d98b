#include "formats/sample.h"

#include "base/integer.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

int64_t field_whole(const Field *field)
{
    size_t length = strspn(field->text, "0123456789");
    return length > 0 && length < 16 && !field->text[length] ? strtoll(field->text, NULL, 10) : -1;
}

/* `place` counts from the margin. */
static void add_field(Outline *outline, const Field *field, int64_t place)
{
    double value = 0;
    FieldKind kind = field_value(field, &value);
    int64_t whole = field_whole(field);
    uint64_t hash = kind == FIELD_TEXT ? field_hash(field) : 0;
    outline->repeats_name |= hash && hash == outline->last_hash;
    outline->last_hash = hash;
    if (kind == FIELD_NUMBER)
        series_add(&outline->values, field, value);
    if (place == 0) {
        outline->first_hash = hash;
        outline->first_is_whole = series_is_whole(&outline->values);
        outline->first_has_fraction = field_has_fraction(field);
        outline->first = kind;
        outline->first_heading = kind == FIELD_TEXT ? heading_of(field->text) : HEADS_DATA;
        outline->first_padded = outline->values.padded > 0;
        outline->first_empty = !*field->text;
        outline->first_quoted = field->quoted;
        outline->first_plain = kind == FIELD_NUMBER && !field_mark(field);
        outline->first_whole = outline->last_whole = whole;
        return;
    }
    outline->second_whole = place == 1 ? whole : outline->second_whole;
    outline->counts_up &=
        !*field->text || (whole >= 0 && whole == outline->second_whole + place - 1);
    bool starts_with_digit = isdigit((unsigned char)*field->text);
    outline->fractions += kind == FIELD_NUMBER && starts_with_digit && !field_mark(field);
    outline->spoiled += kind == FIELD_TEXT && (starts_with_digit || strchr("#$-+", *field->text));
    outline->years += is_year((double)outline->last_whole) && whole > outline->last_whole &&
                      is_year((double)whole);
    outline->last_whole = whole;
    outline->wholes += whole >= 0;
    outline->long_wholes += whole >= 1000;
    outline->bad += kind == FIELD_BAD;
    outline->missing += kind == FIELD_MISSING && *field->text;
    outline->numbers += kind == FIELD_NUMBER;
    outline->texts += kind == FIELD_TEXT;
    outline->quoted += field->quoted;
}

static void add_selected(Outline *outline, const Field *field, int64_t margin)
{
    if (*field->text) {
        outline->first_filled = min(outline->first_filled, outline->fields);
        outline->last_filled = outline->fields;
    }
    if (outline->fields >= margin)
        add_field(outline, field, outline->fields - margin);
    outline->fields++;
}

static bool outline_record(Stream *stream, const Sample *sample, Outline *outline, Error *error)
{
    *outline = (Outline){.line = stream->line,
                         .first_filled = INT64_MAX,
                         .first_whole = -1,
                         .second_whole = -1,
                         .counts_up = true};
    Field field;
    int64_t others[FIELD_TEXT + 1] = {0};
    for (field.last = false; !field.last; outline->all_fields++) {
        if (!field_read(stream, sample->delimiter, &field, error))
            return false;
        if (selection_place(sample->selection, outline->all_fields) >= 0)
            add_selected(outline, &field, sample->margin);
        else
            others[field_value(&field, &(double){0})]++;
    }
    outline->others_are_words = others[FIELD_TEXT] > 0 && others[FIELD_NUMBER] == 0;
    return true;
}

/* Samples the first records, and fewer of them if they are long. What was sampled before a failure
 * is kept. */
static bool take_with(const TextFile *file, Sample *sample, Error *error)
{
    enum { ENOUGH_NUMBERS = 10000, FEWEST_ROWS = 3 };
    Stream stream;
    stream_open(file, &stream);
    bool ok = true;
    int64_t numbers = 0, rows = 0;
    for (sample->count = 0; ok && sample->count < MOST_SAMPLED &&
                            (numbers < ENOUGH_NUMBERS || rows < FEWEST_ROWS) &&
                            record_find(&stream, sample->delimiter, NULL);) {
        Outline *outline = &sample->record[sample->count];
        ok = outline_record(&stream, sample, outline, error);
        sample->count += ok;
        numbers += outline->numbers + outline->all_fields - outline->fields;
        rows += outline_has_numbers(outline);
    }
    return stream_close(&stream, ok, error);
}

/* How much a record looks like a row. More numbers rank no higher, since a wrong delimiter
 * may have cut them out of its name. */
typedef enum { NO_NUMBERS, WITH_WORDS, ONE_NUMBER, NAME_AND_NUMBERS, ONLY_NUMBERS } Likeness;

static Likeness likeness(const Outline *record)
{
    bool starts_with_number = record->first == FIELD_NUMBER;
    if (record->numbers == 0 && !starts_with_number)
        return NO_NUMBERS;
    if (record->texts + record->bad > 0)
        return WITH_WORDS;
    return record->numbers == 0 ? ONE_NUMBER : starts_with_number ? ONLY_NUMBERS : NAME_AND_NUMBERS;
}

/* The earlier records may be a title. */
static int64_t merit(const Sample *sample)
{
    int64_t best = NO_NUMBERS;
    for (int64_t i = sample->count / 2; i < sample->count; i++)
        best = max(best, likeness(&sample->record[i]));
    return best;
}

/* An earlier candidate wins a tie. */
bool sample_choose_delimiter(const TextFile *file, bool decimal_comma, char *delimiter,
                             Error *error)
{
    int64_t most = INT64_MIN;
    Sample sample = {.selection = &(Selection){0}};
    for (const char *candidate = decimal_comma ? "\t;| " : "\t;,| "; *candidate; candidate++) {
        sample.delimiter = *candidate;
        if (!take_with(file, &sample, error) && error->status == STATUS_SYSTEM)
            return false;
        if (merit(&sample) > most) {
            most = merit(&sample);
            *delimiter = *candidate;
        }
    }
    return true;
}

bool sample_take(const TextFile *file, char delimiter, const Selection *selection, Sample *sample,
                 Error *error)
{
    *sample = (Sample){.delimiter = delimiter, .selection = selection};
    if (!take_with(file, sample, error))
        return false;
    int64_t margin = INT64_MAX;
    for (const Outline *it = sample->record; it < sample->record + sample->count; it++)
        if (outline_has_numbers(it) || it->texts > 1)
            margin = min(margin, it->first_filled);
    sample->margin = margin == INT64_MAX || selection->is_explicit ? 0 : margin;
    return sample->margin == 0 || take_with(file, sample, error);
}

/* A record with no words counts for more in choosing the typical row. */
const Outline *sample_typical(const Sample *sample)
{
    const Outline *typical = NULL, *end = sample->record + sample->count;
    int64_t most = 0;
    for (const Outline *it = sample->record; it < end; it++) {
        int64_t votes = 0;
        for (const Outline *other = it; other < end && outline_has_numbers(it); other++)
            votes += outline_has_numbers(other) && other->all_fields == it->all_fields
                         ? 2 + (other->texts + other->bad == 0 && other->first <= FIELD_NUMBER)
                         : 0;
        typical = votes > most ? it : typical;
        most = max(most, votes);
    }
    return typical;
}
