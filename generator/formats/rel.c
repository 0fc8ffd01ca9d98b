#include "formats/rel.h"

#include "formats/ending.h"
#include "formats/fields.h"
#include "formats/number.h"

#include <string.h>

bool rel_starts_triangle(const Stream *stream)
{
    const char *end = number_scan(stream->at + strspn(stream->at, " \t"), '.', &(double){0});
    return end && end[strspn(end, " \t")] == '\n';
}

bool rel_survey(const TextFile *file, int64_t *rows, Error *error)
{
    Stream stream;
    *rows = 0;
    for (stream_open(file, &stream); stream_skip_blanks(&stream, true); stream_skip_line(&stream))
        *rows += *stream.at != '\n';
    if (!stream_close(&stream, true, error) || !shape_check(file->path, *rows, *rows, error))
        return false;
    /* Each number takes two bytes or more, so this bounds the work by the file's size. */
    if (*rows * (*rows + 1) > file->size + 1)
        return fail(error, STATUS_USAGE,
                    "%s is too short for a triangle of %" PRId64 " rows, as PLINK's .rel would be",
                    file->path, *rows);
    return ending_check(file, true, NULL, error);
}

static bool read_value(Stream *stream, int64_t row, int64_t column, Sink *sink, bool *is_last,
                       Error *error)
{
    const char *path = stream->file->path;
    const int64_t line = stream->line;
    Field field;
    double value = 0;
    if (!field_read(stream, ' ', &field, error))
        return false;
    *is_last = field.last;
    if (!number_parse(field.text, '.', &value))
        return fail_at(error, path, line,
                       "row %" PRId64 ", column %" PRId64 " is '%.40s', which is not a number",
                       row + 1, column + 1, quotable(field.text));
    const Requirement everywhere = {PART_ALL, sink->requirement.type, sink->requirement.gaps};
    return requirement_is_met(everywhere, row, column, value)
               ? sink_put(sink, value, error)
               : requirement_refuse(everywhere, path, line, row, column, value, error);
}

static bool read_row(Stream *stream, int64_t row, int64_t rows, Sink *sink, Error *error)
{
    while (stream_skip_blanks(stream, true) && *stream->at == '\n')
        stream_skip_line(stream);
    const int64_t line = stream->line;
    int64_t column = 0;
    bool is_last = false;
    for (; !is_last && column <= row; column++)
        if (!read_value(stream, row, column, sink, &is_last, error))
            return false;
    if (!is_last || column <= row)
        return fail_at(error, stream->file->path, line,
                       "row %" PRId64 " of a triangle has %" PRId64
                       " numbers, and this line has %s\n"
                       "the file is damaged, or was cut short: copy it again",
                       row + 1, row + 1, is_last ? "fewer" : "more");
    for (; column < rows; column++)
        if (!sink_put(sink, 0, error))
            return false;
    return true;
}

bool rel_read(const TextFile *file, int64_t rows, Sink *sink, Error *error)
{
    Stream stream;
    bool ok = true;
    stream_open(file, &stream);
    for (int64_t row = 0; ok && row < rows; row++)
        ok = read_row(&stream, row, rows, sink, error);
    return stream_close(&stream, ok, error);
}
