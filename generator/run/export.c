#include "run/export.h"

#include "base/integer.h"
#include "base/memory.h"
#include "formats/market.h"
#include "formats/number.h"
#include "run/patches.h"

#include <stdlib.h>

enum { LONGEST_HEADER = 128 };

typedef struct {
    Output *output;
    char delimiter;
    char *text;
} Export;

static bool write_text(const Matrix *from, Export *export, int64_t bytes, Error *error)
{
    access_count(from->access, true, bytes);
    return output_write(export->output, export->text, (size_t)bytes, error);
}

static bool write_patch(const Patch *patch, void *context, Error *error)
{
    Export *export = context;
    const Area *at = &patch->area;
    const double *value = patch->value;
    bool single = element_is(patch->matrix->element, TYPE_F32);
    char *end = export->text;
    for (int64_t y = 0; y < at->lines; y++) {
        for (int64_t x = 0; x < at->length; x++) {
            end = number_write(end, *value++, single);
            *end++ = export->delimiter;
        }
        if (at->position + at->length == matrix_length(patch->matrix))
            end[-1] = '\n';
    }
    return write_text(patch->matrix, export, end - export->text, error);
}

bool pass_export(const Matrix *from, Format format, Output *output, Error *error)
{
    Export export = {output,
                     (char)(format == FORMAT_CSV   ? ','
                            : format == FORMAT_TSV ? '\t'
                                                   : '\n'),
                     allocate(PATCH_WORDS, LONGEST_WRITTEN_F64 + 1)};
    int header = format != FORMAT_MARKET
                     ? 0
                     : snprintf(export.text, LONGEST_HEADER,
                                "%s matrix array real general\n%" PRId64 " %" PRId64 "\n",
                                MARKET_BANNER, from->rows, from->columns);
    bool ok = write_text(from, &export, header, error) &&
              patches_visit(from, area_of(from), PART_ALL, write_patch, &export, error);
    free(export.text);
    return ok;
}

int64_t export_bytes(const Matrix *from, MatrixPart part)
{
    int64_t all = from->rows * from->columns,
            filled = part == PART_ALL ? all : triangle(from->rows);
    int64_t longest =
        element_is(from->element, TYPE_F32) ? LONGEST_WRITTEN_F32 : LONGEST_WRITTEN_F64;
    return LONGEST_HEADER + filled * (longest + 1) + (all - filled) * (int64_t)sizeof "0.0";
}
