#include "rewrite/files.h"

#include "rewrite/source/constants.h"
#include "run/output.h"

#include <stdlib.h>

bool source_open(const char *path, char *const *flags, File *file, Error *error)
{
    *file = (File){0};
    if (!unit_parse(path, flags, &file->unit, error))
        return false;
    file->tokens = tokens_read(&file->unit);
    file->macros = macros_read(&file->unit);
    file->calls = calls_in_own_code(file->unit.parsed);
    return true;
}

void source_close(File *file)
{
    free(file->calls.at);
    macros_free(&file->macros);
    free(file->tokens.at);
    unit_free(&file->unit);
}

bool write_whole(const char *path, const char *bytes, size_t length, Error *error)
{
    Output output = {.descriptor = -1};
    const bool ok = output_begin(path, &output, error) &&
                    output_write(&output, bytes, length, error) && output_commit(&output, error);
    output_close(&output);
    return ok;
}
