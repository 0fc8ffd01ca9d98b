#include "run/patches.h"

#include "base/integer.h"
#include "base/memory.h"

#include <stdlib.h>

Area area_of(const Matrix *matrix)
{
    return (Area){0, 0, matrix_lines(matrix), matrix_length(matrix)};
}

/* The lines from `line` that go together, cut to the part. */
static Area next_band(const Matrix *matrix, Area area, MatrixPart part, int64_t line)
{
    int64_t lines = min(max(PATCH_WORDS / area.length, 1), area.line + area.lines - line);
    int64_t first = area.position, last = first + area.length;
    if (part != PART_ALL && matrix_part_is_after(matrix, part))
        first = max(first, line);
    else if (part != PART_ALL)
        last = min(last, line + lines);
    return (Area){line, first, lines, last - first};
}

bool patches_visit(const Matrix *matrix, Area area, MatrixPart part, PatchVisitor *visit,
                   void *context, Error *error)
{
    void *stored = allocate(PATCH_WORDS, (size_t)matrix->element.bytes);
    Patch patch = {.matrix = matrix, .value = allocate(PATCH_WORDS, sizeof(double))};
    tg_disk *disk = matrix_begin(matrix);
    bool ok = true;
    for (int64_t line = area.line; ok && line < area.line + area.lines && area.length > 0;) {
        Area band = next_band(matrix, area, part, line), *at = &patch.area;
        for (int64_t done = 0; ok && done < band.length; done += PATCH_WORDS) {
            *at = (Area){line, band.position + done, band.lines,
                         min(band.length - done, PATCH_WORDS)};
            ok = disk_move(disk, false,
                           matrix_tile(matrix, line, at->position, at->lines, at->length, stored));
            elements_widen(matrix->element, stored, patch.value, at->lines * at->length);
            ok = ok && visit(&patch, context, error);
            progress_add(&matrix->access->progress,
                         (double)(at->lines * at->length * matrix->element.bytes));
        }
        line += band.lines;
    }
    free(stored);
    free(patch.value);
    return matrix_end(matrix, disk, error) && ok;
}

Cell patch_cell(const Patch *patch, int64_t i)
{
    const Area *area = &patch->area;
    int64_t line = area->line + i / area->length, position = area->position + i % area->length;
    return patch->matrix->column_major ? (Cell){position, line} : (Cell){line, position};
}

bool patch_check(const Patch *patch, Requirement requirement, Error *error)
{
    for (int64_t i = 0, count = patch->area.lines * patch->area.length; i < count; i++) {
        if (type_holds(requirement.type, patch->value[i]))
            continue;
        Cell cell = patch_cell(patch, i);
        if (!requirement_is_met(requirement, cell.row, cell.column, patch->value[i]))
            return requirement_refuse(requirement, patch->matrix->path, 0, cell.row, cell.column,
                                      patch->value[i], error);
    }
    return true;
}
