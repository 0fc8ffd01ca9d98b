#include "formats/fields.h"

#include "base/memory.h"
#include "formats/number.h"
#include "formats/spelling.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static bool ends_field(char c, char delimiter)
{
    return c == delimiter || c == '\n' || (delimiter == ' ' && c == '\t');
}

/* Skips a comment, and notes how much it looks like a row. Quotes mean nothing in it. */
static void weigh_comment(Stream *stream, char delimiter, Passed *passed)
{
    Comment comment = {.line = stream->line};
    bool worded = false;
    stream->at++;
    while (stream_skip_blanks(stream, true) && *stream->at != '\n') {
        stream->at += *stream->at == '"';
        const char *end = number_scan(stream->at, delimiter == ',' ? '.' : ',', &(double){0});
        const char *point = number_scan(stream->at, '.', &(double){0});
        end = point && (!end || point > end) ? point : end;
        end = end ? end + strspn(end, delimiter == ' ' ? "\"" : "\" ") : NULL;
        bool is_number = end && ends_field(*end, delimiter);
        comment.numbers = is_number ? comment.numbers + 1 : 0;
        worded = worded || !is_number;
        while (stream_look(stream) && !ends_field(*stream->at, delimiter))
            stream->at++;
        stream->at += *stream->at == delimiter;
    }
    Comment *most = worded ? &passed->worded : &passed->bare;
    *most = comment.numbers > most->numbers ? comment : *most;
    passed->comments++;
}

/* A comment starts with "# ", since a row may start with #N/A or be named #1. */
static bool is_comment(const char *line)
{
    return line[0] == '#' && line[1] && strchr(" \t\n", line[1]);
}

bool line_find(Stream *stream)
{
    for (; stream_look(stream); stream_skip_line(stream)) {
        stream->at += is_comment(stream->at);
        if (stream->at[strspn(stream->at, " \t")] != '\n')
            return true;
    }
    return false;
}

bool record_find(Stream *stream, char delimiter, Passed *passed)
{
    const char filler[] = {' ', '\t', '"', delimiter, '\0'};
    while (stream_look(stream)) {
        const char *at = stream->at + strspn(stream->at, filler);
        bool comment = is_comment(stream->at);
        if (!comment && *at != '\n')
            return true;
        bool empty = stream->at[strspn(stream->at, " \t")] == '\n' &&
                     (delimiter != '\t' || !memchr(stream->at, '\t', (size_t)(at - stream->at)));
        if (passed && comment)
            weigh_comment(stream, delimiter, passed);
        else if (passed)
            ++*(empty ? &passed->empty : &passed->without_values);
        stream_skip_line(stream);
    }
    return false;
}

/* A typeset minus becomes a hyphen, and a no-break space a space. */
static void tidy(char *text, const char *end)
{
    char *to = text;
    for (const char *from = text; from < end; from++) {
        char c = *from;
        if (end - from >= 3 && memcmp(from, "\xE2\x88\x92", 3) == 0) {
            c = '-';
            from += 2;
        } else if (end - from >= 2 && memcmp(from, "\xC2\xA0", 2) == 0) {
            c = ' ';
            from++;
        }
        if (to > text || (c != ' ' && c != '\t'))
            *to++ = c;
    }
    while (to > text && (to[-1] == ' ' || to[-1] == '\t'))
        to--;
    *to = '\0';
}

bool field_read(Stream *stream, char delimiter, Field *field, Error *error)
{
    stream_skip_blanks(stream, delimiter != '\t');
    const char *at = stream->at;
    char *to = field->text;
    bool inside = field->quoted = *at == '"';
    int64_t breaks = 0;
    for (at += inside; *at && at - stream->at < LONGEST_FIELD; at++) {
        if (!inside && ends_field(*at, delimiter))
            break;
        breaks += *at == '\n';
        if (inside && *at == '"' && at[1] != '"') {
            inside = false;
            continue;
        }
        at += inside && *at == '"';
        *to++ = *at;
    }
    if (inside || !ends_field(*at, delimiter))
        return fail_at(
            error, stream->file->path, stream->line, "%s the limit of %d bytes\n%s",
            inside ? "a quote is not closed within" : "a field is longer than", LONGEST_FIELD,
            inside ? "close it, or remove it" : "name what parts the fields with --delimiter");
    tidy(field->text, to);
    stream->at = at;
    if (delimiter == ' ')
        stream_skip_blanks(stream, true);
    field->last = *stream->at == '\n' || stream->at == stream->end;
    stream->line += breaks + field->last;
    stream->at += stream->at < stream->end && (field->last || delimiter != ' ');
    return true;
}

/* Without quotes in view, any delimiter is a safe place to go on from. */
bool record_skip(Stream *stream, char delimiter, Error *error)
{
    Field field;
    for (field.last = false; !field.last && stream_look(stream);) {
        size_t plain = strcspn(stream->at, "\"\n");
        if (stream->at[plain] == '\n') {
            stream->at += plain + 1;
            stream->line++;
            return true;
        }
        while (plain > 0 && stream->at[plain - 1] != delimiter)
            plain--;
        stream->at += plain;
        if (!field_read(stream, delimiter, &field, error))
            return false;
    }
    return true;
}

char field_mark(const Field *field)
{
    return field->text[strcspn(field->text, ".,")];
}

FieldKind field_value(const Field *field, double *value)
{
    static const char *const missing[] = {"", "NA", "N/A", "#N/A", "<NA>", "NULL"};
    if (number_parse(field->text, field_mark(field) == ',' ? ',' : '.', value))
        return isnan(*value) ? FIELD_MISSING : FIELD_NUMBER;
    *value = strcasecmp(field->text, "true") == 0;
    if (*value == 1 || strcasecmp(field->text, "false") == 0)
        return FIELD_NUMBER;
    *value = NAN;
    for (size_t i = 0; i < COUNT_OF(missing); i++)
        if (strcasecmp(field->text, missing[i]) == 0)
            return FIELD_MISSING;
    return spells_bad_value(field->text) ? FIELD_BAD : FIELD_TEXT;
}

/* FNV-1a, and then a mix, so that sums of similar names differ. */
uint64_t field_hash(const Field *field)
{
    uint64_t value = 0xCBF29CE484222325U;
    for (const char *c = field->text; *c; c++)
        value = (value ^ (unsigned char)*c) * 0x100000001B3U;
    value = (value ^ value >> 32) * 0x9E3779B97F4A7C15U;
    return value ^ value >> 29;
}

bool field_has_fraction(const Field *field)
{
    if (!field_mark(field) && !strstr(field->text, "e-") && !strstr(field->text, "E-"))
        return false;
    double value = 0;
    FieldKind kind = field_value(field, &value);
    if (kind == FIELD_NUMBER)
        return value != floor(value) || field_mark(field);
    const char *mark = strpbrk(field->text, ".,");
    return kind == FIELD_BAD && mark && mark[1] >= '0' && mark[1] <= '9';
}
