#include "formats/market.h"

#include "base/integer.h"
#include "formats/number.h"

#include <string.h>
#include <strings.h>

typedef struct {
    Stream stream;
    const char *path;
    Error *error;
    char word[LONGEST_FIELD + 1];
} MarketReader;

#define COMPLAIN(reader, ...)                                                                      \
    fail_at((reader)->error, (reader)->path, (reader)->stream.line, __VA_ARGS__)

/* Some writers put a single %. */
bool market_has_banner(const Stream *stream)
{
    const char *at = stream->at + strspn(stream->at, " \t\n"), *name = at + strspn(at, "%");
    return name > at && strncasecmp(name, "MatrixMarket", strlen("MatrixMarket")) == 0;
}

static inline bool ends_word(char c)
{
    return c == ' ' || c == '\n' || c == '\t';
}

/* Skips empty lines, and comments too if asked. Returns false at the end of the file. */
static inline bool find_word(Stream *stream, bool past_comments)
{
    while (stream_skip_blanks(stream, true)) {
        if (*stream->at == '\n') {
            stream->at++;
            stream->line++;
        } else if (*stream->at == '%' && past_comments) {
            stream_skip_line(stream);
        } else {
            return true;
        }
    }
    return false;
}

/* Reads the next word on this line. `what` names it in messages. */
static bool take_word(MarketReader *reader, const char *what)
{
    Stream *stream = &reader->stream;
    stream_skip_blanks(stream, true);
    size_t length = strcspn(stream->at, " \t\n");
    if (length == 0)
        return COMPLAIN(reader, "this line ends before its %s", what);
    if (length > LONGEST_FIELD)
        return COMPLAIN(reader, "its %s is longer than the limit of %d bytes", what, LONGEST_FIELD);
    memcpy(reader->word, stream->at, length);
    reader->word[length] = '\0';
    stream->at += length;
    return true;
}

static bool end_line(MarketReader *reader)
{
    Stream *stream = &reader->stream;
    return !stream_skip_blanks(stream, true) || *stream->at == '\n' || *stream->at == '%' ||
           (take_word(reader, "last word") &&
            COMPLAIN(reader, "this line should end before '%.40s'\ncheck it against the first line",
                     quotable(reader->word)));
}

static inline bool take_number(MarketReader *reader, const char *what, double *value)
{
    Stream *stream = &reader->stream;
    stream_skip_blanks(stream, true);
    const char *end = number_scan(stream->at, '.', value);
    if (end && ends_word(*end)) {
        stream->at = end;
        return true;
    }
    return take_word(reader, what) &&
           (number_parse(reader->word, '.', value) ||
            COMPLAIN(reader, "its %s '%.40s' is not a number\nwrite it like -1.5e-3", what,
                     quotable(reader->word)));
}

static inline bool take_count(MarketReader *reader, const char *what, int64_t least, int64_t most,
                              int64_t *count)
{
    double value = 0;
    if (!take_number(reader, what, &value))
        return false;
    bool in_range = value >= (double)least && value <= (double)most;
    *count = in_range ? (int64_t)value : least;
    return (in_range && (double)*count == value) ||
           COMPLAIN(reader,
                    "its %s is %.17g, and must be a whole number from %" PRId64 " to %" PRId64,
                    what, value, least, most);
}

/* `choices` ends with null. Sets `*is_first` if the word is the first of them. */
static bool take_choice(MarketReader *reader, const char *what, const char *const *choices,
                        bool *is_first)
{
    if (!take_word(reader, what))
        return false;
    *is_first = strcasecmp(reader->word, *choices) == 0;
    Text list = {0};
    bool known = false;
    for (const char *const *choice = choices; *choice; choice++) {
        known = known || strcasecmp(reader->word, *choice) == 0;
        text_add(&list, "%s%s", choice == choices ? "" : choice[1] ? ", " : " or ", *choice);
    }
    bool ok = known || COMPLAIN(reader, "its %s is '%.40s', which cannot be read\nwrite it as %s",
                                what, quotable(reader->word), text_string(&list));
    text_free(&list);
    return ok;
}

static bool read_banner(MarketReader *reader, Market *market)
{
    static const char *const objects[] = {"matrix", NULL};
    static const char *const formats[] = {"coordinate", "array", NULL};
    static const char *const fields[] = {"pattern",          "real", "double", "integer",
                                         "unsigned-integer", NULL};
    static const char *const symmetries[] = {"general", "symmetric", "hermitian", NULL};
    bool general = false;
    if (!find_word(&reader->stream, false) || !market_has_banner(&reader->stream))
        return fail(reader->error, STATUS_USAGE,
                    "%s is not a Matrix Market file: it does not start with %s", reader->path,
                    MARKET_BANNER);
    bool ok = take_word(reader, "banner") && take_choice(reader, "object", objects, &(bool){0}) &&
              take_choice(reader, "format", formats, &market->coordinate) &&
              take_choice(reader, "field", fields, &market->pattern) &&
              take_choice(reader, "symmetry", symmetries, &general) && end_line(reader);
    market->symmetric = !general;
    return ok && (market->coordinate || !market->pattern ||
                  COMPLAIN(reader, "a pattern needs the coordinate format"));
}

static bool read_header(MarketReader *reader, Market *market)
{
    *market = (Market){0};
    if (!read_banner(reader, market))
        return false;
    if (!find_word(&reader->stream, true))
        return fail(reader->error, STATUS_USAGE, "%s is truncated: it ends before its size",
                    reader->path);
    if (!take_count(reader, "number of rows", 0, MOST_ELEMENTS, &market->rows) ||
        !take_count(reader, "number of columns", 0, MOST_ELEMENTS, &market->columns) ||
        (market->coordinate &&
         !take_count(reader, "number of entries", 0, MOST_ELEMENTS, &market->entries)) ||
        !end_line(reader) ||
        !shape_check(reader->path, market->rows, market->columns, reader->error))
        return false;
    if (market->symmetric && market->rows != market->columns)
        return COMPLAIN(reader, "it is called symmetric, but is not square");
    if (!market->coordinate)
        market->entries =
            market->symmetric ? triangle(market->rows) : market->rows * market->columns;
    return market->entries <= reader->stream.file->size / 2 ||
           COMPLAIN(reader,
                    "the file is truncated: its %" PRId64 " bytes cannot hold %" PRId64 " entries",
                    reader->stream.file->size, market->entries);
}

bool market_survey(const TextFile *file, Market *market, Error *error)
{
    MarketReader reader = {.path = file->path, .error = error};
    stream_open(file, &reader.stream);
    return stream_close(&reader.stream, read_header(&reader, market), error);
}

static inline bool find_entry(MarketReader *reader, const Market *market, int64_t done)
{
    return find_word(&reader->stream, true) ||
           fail(reader->error, STATUS_USAGE,
                "%s is truncated: it ends after %" PRId64 " of its %" PRId64 " entries",
                reader->path, done, market->entries);
}

static inline bool take_value(MarketReader *reader, Requirement requirement, int64_t row,
                              int64_t column, double *value)
{
    return take_number(reader, "value", value) &&
           (requirement_is_met(requirement, row, column, *value) ||
            requirement_refuse(requirement, reader->path, reader->stream.line, row, column, *value,
                               reader->error));
}

static bool read_array(MarketReader *reader, const Market *market, Requirement requirement,
                       Sink *sink)
{
    for (int64_t column = 0, done = 0; column < market->columns && market->rows > 0; column++) {
        for (int64_t row = 0; row < market->rows; row++) {
            double value = 0;
            bool listed = row >= column || !market->symmetric;
            if ((listed && !(find_entry(reader, market, done++) &&
                             take_value(reader, requirement, row, column, &value))) ||
                !sink_put(sink, value, reader->error))
                return false;
        }
    }
    return true;
}

static bool read_entries(MarketReader *reader, const Market *market, Requirement requirement,
                         Sink *sink, Text *notes)
{
    bool above = false, below = false;
    for (int64_t done = 0; done < market->entries; done++) {
        int64_t row = 0, column = 0;
        double value = 1;
        if (!find_entry(reader, market, done) ||
            !take_count(reader, "row", 1, market->rows, &row) ||
            !take_count(reader, "column", 1, market->columns, &column) ||
            (!market->pattern && !take_value(reader, requirement, row - 1, column - 1, &value)) ||
            !end_line(reader))
            return false;
        above |= row < column;
        below |= row > column;
        int64_t index = market->symmetric && row < column ? (row - 1) * market->rows + column - 1
                                                          : (column - 1) * market->rows + row - 1;
        if (!sink->add(sink, index, value, reader->error))
            return false;
    }
    if (market->symmetric && above && below)
        text_add(notes,
                 "warning: %s is called symmetric, but has entries on both sides of the diagonal\n"
                 "a pair is summed; if it lists every entry, call it general\n",
                 reader->path);
    return true;
}

bool market_read(const TextFile *file, const Market *market, Sink *sink, Text *notes, Error *error)
{
    MarketReader reader = {.path = file->path, .error = error};
    Requirement requirement = {market->symmetric ? PART_ALL : sink->requirement.part,
                               sink->requirement.type, sink->requirement.gaps};
    stream_open(file, &reader.stream);
    bool ok = read_header(&reader, &(Market){0}) &&
              (market->coordinate ? read_entries(&reader, market, requirement, sink, notes)
                                  : read_array(&reader, market, requirement, sink)) &&
              (!find_word(&reader.stream, true) ||
               COMPLAIN(&reader, "it goes on after its %" PRId64 " entries\ncorrect its size line",
                        market->entries));
    return stream_close(&reader.stream, ok, error);
}
