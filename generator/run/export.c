#include "run/export.h"

#include "base/integer.h"
#include "base/memory.h"
#include "formats/foreign.h"
#include "formats/market.h"
#include "formats/number.h"
#include "run/labels.h"
#include "run/patches.h"

#include <stdlib.h>

enum { LONGEST_HEADER = 128 };

typedef struct {
    const Job *job;
    const Matrix *from;
    Output *output;
    char delimiter;
    char *numbers; /* room for a patch's */
    Text text;     /* that is yet to be written */
    Labels *rows;  /* or null */
} Export;

/* PLINK's `bin` is f64, whatever the work's type. */
static Element packed_element(Format format)
{
    return element_of(format == FORMAT_GRM ? TYPE_F32 : TYPE_F64);
}

static bool has_names(const Job *job)
{
    return job->writes_names && format_is_table(job->format);
}

static bool flush(Export *export, Error *error)
{
    const size_t bytes = export->text.length;
    access_count(export->from->access, true, (int64_t)bytes);
    export->text.length = 0;
    return output_write(export->output, export->text.data, bytes, error);
}

static void add_numbers(Export *export, const double *value, int64_t count, bool ends_line)
{
    const bool single = element_is(export->from->element, TYPE_F32);
    char *end = export->numbers;
    for (int64_t x = 0; x < count; x++) {
        end = number_write(end, value[x], single);
        *end++ = (char)(ends_line && x + 1 == count ? '\n' : export->delimiter);
    }
    text_add_bytes(&export->text, export->numbers, (size_t)(end - export->numbers));
}

static bool add_packed(Export *export, const double *value, int64_t count, Error *error)
{
    const Format format = export->job->format;
    for (int64_t x = 0; format == FORMAT_GRM && x < count; x++)
        if (!type_holds(TYPE_F32, value[x]))
            return fail(error, STATUS_USAGE,
                        "the result overflows the f32 of a .grm.bin\nwrite it as .rel.bin");
    elements_narrow(packed_element(format), value, export->numbers, count);
    text_add_bytes(&export->text, export->numbers, (size_t)(count * packed_element(format).bytes));
    return true;
}

static bool add_row_name(Export *export, Error *error)
{
    if (!labels_next(export->rows, error))
        return false;
    labels_add_field(export->rows, &export->text);
    text_add_bytes(&export->text, &export->delimiter, 1);
    return true;
}

static bool write_patch(const Patch *patch, void *context, Error *error)
{
    Export *export = context;
    const Format format = export->job->format;
    const Area *at = &patch->area;
    for (int64_t y = 0; y < at->lines; y++) {
        const double *value = patch->value + y * at->length;
        const int64_t end = format_is_packed(format) ? at->line + y + 1
                                                     : matrix_length(patch->matrix),
                      count = max(min(at->length, end - at->position), 0);
        if (export->rows && at->position == 0 && !add_row_name(export, error))
            return false;
        if (format_is_text(format))
            add_numbers(export, value, count, at->position + count == end);
        else if (!add_packed(export, value, count, error))
            return false;
    }
    return flush(export, error);
}

static bool write_column_names(Export *export, Error *error)
{
    Labels columns;
    bool ok = labels_open(export->job->column_names, &columns, error);
    text_add(&export->text, NAMES_MARK);
    for (int64_t j = 0; ok && j < export->from->columns; j++) {
        ok = labels_next(&columns, error) &&
             (export->text.length < PATCH_WORDS || flush(export, error));
        text_add_bytes(&export->text, &export->delimiter, 1);
        labels_add_field(&columns, &export->text);
    }
    text_add(&export->text, "\n");
    return labels_close(&columns, ok, error);
}

static bool write_all(Export *export, Error *error)
{
    const Matrix *from = export->from;
    const Format format = export->job->format;
    if (format == FORMAT_MARKET)
        text_add(&export->text, "%s matrix array real general\n%" PRId64 " %" PRId64 "\n",
                 MARKET_BANNER, from->rows, from->columns);
    return (!export->rows || write_column_names(export, error)) && flush(export, error) &&
           patches_visit(from, area_of(from), format_is_packed(format) ? PART_LOWER : PART_ALL,
                         write_patch, export, error);
}

bool pass_export(const Job *job, const Matrix *from, Output *output, Error *error)
{
    Labels rows;
    Export export = {job,
                     from,
                     output,
                     (char)(job->format == FORMAT_CSV      ? ','
                            : job->format == FORMAT_MARKET ? '\n'
                                                           : '\t'),
                     allocate(PATCH_WORDS, LONGEST_WRITTEN_F64 + 1),
                     .rows = has_names(job) ? &rows : NULL};
    bool ok = labels_open(has_names(job) ? job->row_names : (SideNames){0}, &rows, error) &&
              write_all(&export, error);
    free(export.numbers);
    text_free(&export.text);
    return labels_close(&rows, ok, error);
}

int64_t export_bytes(const Job *job, const Matrix *from, MatrixPart part)
{
    enum { USUAL_NAME = 32 };
    const bool is_packed = format_is_packed(job->format);
    const int64_t all = is_packed ? triangle(from->rows) : from->rows * from->columns,
                  filled = part == PART_ALL ? all : triangle(from->rows),
                  names =
                      is_packed || has_names(job) ? USUAL_NAME * (from->rows + from->columns) : 0;
    if (!format_is_text(job->format))
        return names + all * (int64_t)sizeof(double);
    const int64_t longest =
        element_is(from->element, TYPE_F32) ? LONGEST_WRITTEN_F32 : LONGEST_WRITTEN_F64;
    return LONGEST_HEADER + names + filled * (longest + 1) + (all - filled) * (int64_t)sizeof "0.0";
}
