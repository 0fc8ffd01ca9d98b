/* Tells the user what a table's matrix leaves out, and warns where that could be data. */
#include "formats/survey.h"

PRINTF_LIKE(2) static void add_item(Text *list, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_add(list, "%s", list->length ? ", " : "");
    text_add_list(list, format, arguments);
    va_end(arguments);
}

static void list_lines(const Survey *survey, const Table *table, Text *list)
{
    int64_t lines = table->file.skipped_lines;
    if (lines > 0)
        add_item(list, "%" PRId64 " line%s at its start", lines, plural(lines));
    if (table->skipped == 0)
        return;
    int64_t first = survey->sample.record[0].line,
            last = survey->sample.record[table->skipped - 1].line;
    if (first == last)
        add_item(list, "line %" PRId64 " as a header or title", first);
    else
        add_item(list, "lines %" PRId64 " to %" PRId64 " as a title and header", first, last);
}

static void list_skipped(const Survey *survey, const Table *table, Text *notes)
{
    Text list = {0};
    const Passed *passed = &survey->passed;
    int64_t unselected = table->width - selection_count(&table->selection, table->width);
    list_lines(survey, table, &list);
    if (unselected > 0)
        add_item(&list, "%" PRId64 " column%s as %s", unselected, plural(unselected),
                 table->is_known && !table->is_marked ? "PLINK's labels" : "asked");
    if (table->named)
        add_item(&list, "the first column as row names");
    if (table->named + table->columns < survey->width)
        add_item(&list, "empty columns at its edge");
    if (passed->comments > 0)
        add_item(&list, "comments");
    if (passed->empty > 0)
        add_item(&list, "empty lines");
    if (passed->without_values > 0)
        add_item(&list, "%" PRId64 " row%s with no values", passed->without_values,
                 plural(passed->without_values));
    if (list.length > 0)
        text_add(notes, "%s is %" PRId64 " × %" PRId64 "; skipped %s\n", table->file.path,
                 table->rows, table->columns, text_string(&list));
    text_free(&list);
}

/* A heading could be a damaged row if it is a second header, or has values and no more words than
 * a row's name. */
static bool could_be_row(const Survey *survey, const Table *table, const Outline *record)
{
    if (record->line <= table->selection.header_line)
        return false;
    if (record > survey->sample.record && record->fields == survey->width &&
        survey_is_header(survey, record - 1) && survey_is_header(survey, record))
        return true;
    int64_t values = record->numbers + record->bad +
                     (record->first == FIELD_NUMBER || record->first == FIELD_BAD);
    if (record->fields == survey->width && values > 0)
        return values + 1 >= record->texts - record->spoiled || !survey_is_header(survey, record) ||
               record + 1 < survey->top;
    bool is_last = record + 1 == survey->top;
    if (record->first != FIELD_TEXT)
        return record->texts == 0 && record->first != FIELD_MISSING && is_last;
    return table->named && record->texts == 0 && is_last &&
           (record->numbers + record->bad > 0 || record->fields == survey->width);
}

static void warn_of_headings(const Survey *survey, const Table *table, Text *notes)
{
    for (const Outline *it = survey->sample.record; it < survey->top; it++) {
        if (!could_be_row(survey, table, it))
            continue;
        text_add(notes,
                 "warning: %s:%" PRId64 " is skipped as a title or header, but could be a row\n"
                 "if it is none, give --skip-lines %" PRId64 "\n",
                 table->file.path, it->line, it->line);
        return;
    }
}

static void warn_of_comments(const Survey *survey, const Table *table, Text *notes)
{
    const Comment *bare = &survey->passed.bare, *worded = &survey->passed.worded;
    bool is_name = table->named && worded->numbers >= table->columns;
    if (table->columns > 0 && (is_name || bare->numbers >= table->columns))
        text_add(notes,
                 "warning: %s:%" PRId64
                 " starts with # and is skipped as a comment, but looks like "
                 "a row\nif it is one, %s\n",
                 table->file.path, is_name ? worded->line : bare->line,
                 table->named ? "put its name in quotes" : "remove the #");
}

/* In a single column, a missing value is an empty line. */
static void warn_of_gaps(const Survey *survey, const Table *table, Text *notes)
{
    int64_t gaps = survey->gaps.without_values;
    if (table->width == 1 && survey->gaps.empty + 1 < table->rows)
        gaps += survey->gaps.empty;
    if (gaps > 0)
        text_add(notes,
                 "warning: %s has %" PRId64 " empty row%s among the others, which may be missing "
                 "values\nthe rows after such a row move up\n",
                 table->file.path, gaps, plural(gaps));
}

void survey_note_skipped(const Survey *survey, const Table *table, Text *notes)
{
    list_skipped(survey, table, notes);
    warn_of_headings(survey, table, notes);
    warn_of_comments(survey, table, notes);
    warn_of_gaps(survey, table, notes);
}
