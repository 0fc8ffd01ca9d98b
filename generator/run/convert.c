#include "run/convert.h"

#include "base/integer.h"
#include "base/memory.h"
#include "run/patches.h"

#include <stdlib.h>

/* A mean is kept as a series' first value and the mean of the differences from it, so that a large
 * offset costs no digits. */
typedef struct {
    double origin, sum;
} Mean;

typedef struct {
    const Matrix *to;
    tg_disk *disk;
    void *stored;
    Requirement requirement;
    bool by_lines; /* whether a series is a line, or a position in all lines */
    int64_t first; /* the series that `mean` starts at */
    double count;  /* values in a series */
    Mean *mean;
} Conversion;

static Conversion begin(const Matrix *to, Requirement requirement)
{
    return (Conversion){.to = to,
                        .disk = matrix_begin(to),
                        .stored = allocate(PATCH_WORDS, (size_t)to->element.bytes),
                        .requirement = requirement};
}

static bool end(Conversion *conversion, bool ok, Error *error)
{
    ok = matrix_end(conversion->to, conversion->disk, error) && ok;
    free(conversion->stored);
    free(conversion->mean);
    return ok;
}

static bool store(const Patch *patch, const Conversion *conversion)
{
    const Area *at = &patch->area;
    elements_narrow(conversion->to->element, patch->value, conversion->stored,
                    at->lines * at->length);
    return disk_move(conversion->disk, true,
                     matrix_tile(conversion->to, at->line, at->position, at->lines, at->length,
                                 conversion->stored));
}

static bool check_and_store(const Patch *patch, void *context, Error *error)
{
    const Conversion *conversion = context;
    return patch_check(patch, conversion->requirement, error) && store(patch, conversion);
}

bool pass_convert(const Matrix *from, const Matrix *to, Requirement requirement, Error *error)
{
    Conversion conversion = begin(to, requirement);
    return end(&conversion,
               patches_visit(from, area_of(from), PART_ALL, check_and_store, &conversion, error),
               error);
}

static Mean *mean_at(const Conversion *conversion, const Area *at, int64_t y, int64_t x)
{
    return &conversion->mean[(conversion->by_lines ? at->line + y : at->position + x) -
                             conversion->first];
}

static bool add_to_means(const Patch *patch, void *context, Error *error)
{
    const Conversion *conversion = context;
    const Area *at = &patch->area;
    const double *value = patch->value;
    for (int64_t y = 0; y < at->lines; y++) {
        for (int64_t x = 0; x < at->length; x++, value++) {
            Mean *mean = mean_at(conversion, at, y, x);
            if ((conversion->by_lines ? at->position + x : at->line + y) == 0)
                *mean = (Mean){*value, 0};
            mean->sum += *value - mean->origin;
        }
    }
    return patch_check(patch, conversion->requirement, error);
}

static bool subtract_means(const Patch *patch, void *context, Error *error)
{
    (void)error;
    const Conversion *conversion = context;
    double *value = patch->value;
    for (int64_t y = 0; y < patch->area.lines; y++) {
        for (int64_t x = 0; x < patch->area.length; x++, value++) {
            const Mean *mean = mean_at(conversion, &patch->area, y, x);
            *value = *value - mean->origin - mean->sum / conversion->count;
        }
    }
    return store(patch, conversion);
}

/* There may be more series than memory, so they are taken a band at a time. */
bool pass_center(const Matrix *from, const Matrix *to, Center center, Error *error)
{
    Conversion conversion = begin(to, (Requirement){PART_ALL, TYPE_F64});
    Area band = area_of(from);
    bool by_lines = conversion.by_lines = (center == CENTER_ROWS) != from->column_major, ok = true;
    int64_t series = by_lines ? band.lines : band.length;
    conversion.count = (double)(by_lines ? band.length : band.lines);
    conversion.mean = allocate(PATCH_WORDS, sizeof(Mean));
    for (; ok && conversion.first < series && conversion.count > 0;
         conversion.first += PATCH_WORDS) {
        *(by_lines ? &band.line : &band.position) = conversion.first;
        *(by_lines ? &band.lines : &band.length) = min(series - conversion.first, PATCH_WORDS);
        ok = patches_visit(from, band, PART_ALL, add_to_means, &conversion, error) &&
             patches_visit(from, band, PART_ALL, subtract_means, &conversion, error);
    }
    return end(&conversion, ok, error);
}
