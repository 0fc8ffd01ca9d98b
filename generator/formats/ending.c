#include "formats/ending.h"

#include "base/files.h"
#include "base/integer.h"

#include <string.h>

/* Numbers of one length are taken for a fixed format only if there are a few, and they are long. */
enum { TAIL_BYTES = 256, COMPARED = 3, SHORTEST_FIXED = 5 };

static bool is_in_number(char c)
{
    return c && strchr("0123456789.eEdD+-", c);
}

/* Moves `*end` back past one number, and returns its length from the decimal point on. */
static size_t pass_number(const char *tail, size_t *end)
{
    while (*end > 0 && !is_in_number(tail[*end - 1]))
        --*end;
    size_t last = *end, length = 0;
    for (; *end > 0 && is_in_number(tail[*end - 1]); --*end)
        length = tail[*end - 1] == '.' ? last - *end + 1 : length;
    return length;
}

static bool last_falls_short(const char *tail, size_t end)
{
    size_t last = pass_number(tail, &end), fixed = pass_number(tail, &end);
    for (int i = 1; i < COMPARED; i++)
        if (pass_number(tail, &end) != fixed)
            return false;
    return fixed >= SHORTEST_FIXED && last < fixed;
}

bool ending_check(const TextFile *file, bool ends_lines, Text *notes, Error *error)
{
    char tail[TAIL_BYTES];
    size_t bytes = (size_t)min(file->size, TAIL_BYTES);
    if (!descriptor_read(file->descriptor, tail, bytes, file->size - (int64_t)bytes))
        return fail_errno(error, "read", file->path);
    if (bytes == 0 || !is_in_number(tail[bytes - 1]))
        return true;
    if (ends_lines)
        return fail(error, STATUS_USAGE,
                    "%s has no line end after its last number, so it may have been cut short\n"
                    "save or copy it again; if it is whole, end its last line",
                    file->path);
    if (last_falls_short(tail, bytes))
        text_add(notes,
                 "warning: %s may have been cut short: its last number has fewer digits than "
                 "those before it, and no line end\n",
                 file->path);
    return true;
}
