#include "run/convert.h"

#include "base/memory.h"
#include "run/patches.h"

#include <stdlib.h>

typedef struct {
    const Matrix *to;
    tg_disk *disk;
    void *stored;
    Requirement requirement;
} Conversion;

static bool check_and_store(const Patch *patch, void *context, Error *error)
{
    const Conversion *it = context;
    const Area *at = &patch->area;
    if (!patch_check(patch, it->requirement, error))
        return false;
    elements_narrow(it->to->element, patch->value, it->stored, at->lines * at->length);
    return disk_move(
        it->disk, true,
        matrix_tile(it->to, at->line, at->position, at->lines, at->length, it->stored));
}

bool pass_convert(const Matrix *from, const Matrix *to, Requirement requirement, Error *error)
{
    Conversion it = {to, matrix_begin(to), allocate(PATCH_WORDS, (size_t)to->element.bytes),
                     requirement};
    const bool ok = patches_visit(from, area_of(from), PART_ALL, check_and_store, &it, error);
    free(it.stored);
    return matrix_end(to, it.disk, error) && ok;
}
