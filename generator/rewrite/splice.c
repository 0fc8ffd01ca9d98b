#include "rewrite/splice.h"

#include "rewrite/guard/condition.h"
#include "rewrite/prelude.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const File *file;
    Text body;
    unsigned copied; /* how much of the file is in the body */
} Splicer;

/* So that __LINE__, __FILE__ and diagnostics stay as they were. */
static void add_line_mark(Text *text, const Unit *unit, unsigned offset, bool named)
{
    CXString presumed;
    unsigned line = 0;
    clang_getPresumedLocation(clang_getLocationForOffset(unit->parsed, unit->file, offset),
                              &presumed, &line, NULL);
    char *path = string_from_clang(presumed);
    text_add(text, "#line %u%s", line, named ? " \"" : "");
    for (const char *c = path; named && *c; c++)
        text_add(text, isprint((unsigned char)*c) && !strchr("\"\\?", *c) ? "%c" : "\\%03o",
                 (unsigned char)*c);
    text_add(text, "%s\n", named ? "\"" : "");
    free(path);
}

static void copy_until(Splicer *splicer, size_t offset)
{
    text_add_bytes(&splicer->body, splicer->file->unit.text.data + splicer->copied,
                   offset - splicer->copied);
    splicer->copied = (unsigned)offset;
}

/* The white space that starts the line which holds `offset`. The caller frees it. */
static char *indentation_at(const char *text, unsigned offset)
{
    while (offset > 0 && text[offset - 1] != '\n')
        offset--;
    return string_format("%.*s", (int)strspn(text + offset, " \t"), text + offset);
}

/* Indents each line after the first, unless it is a directive, and fills in the kernel's prefix. */
static void add_lines(Text *text, const Text *lines, const char *prefix, const char *margin)
{
    for (const char *c = text_string(lines); *c; c++)
        if (*c == *PREFIX_MARK)
            text_add(text, "%s", prefix);
        else
            text_add(text, "%c%s", *c, *c == '\n' && c[1] != '#' ? margin : "");
}

static void add_guard(Text *text, const Replacement *it, const char *prefix,
                      const char *indentation)
{
    char *margin = string_format("%s      ", indentation),
         *deeper = string_format("%s    ", margin);
    text_add(text, "{ %sGUARD_START if (%sEXPECT((", prefix, prefix);
    add_lines(text, &it->conditions, prefix, margin);
    text_add(text, "1), 0) && %s" REWRITTEN_ENTRY "(", prefix);
    add_lines(text, &it->arguments, prefix, deeper);
    text_add(text, ")) {\n");
    for (const char *line = text_string(&it->last_values); *line; line += strcspn(line, "\n") + 1) {
        Text statement = {0};
        text_add(&statement, "%s    %.*s", indentation, (int)strcspn(line, "\n"), line);
        add_lines(text, &statement, prefix, "");
        text_add(text, "\n");
        text_free(&statement);
    }
    text_add(text, "%s} else { %sGUARD_END\n", indentation, prefix);
    free(deeper);
    free(margin);
}

static void replace(Splicer *splicer, const Replacement *replacement, const char *prefix)
{
    const Unit *unit = &splicer->file->unit;
    char *indentation = indentation_at(unit->text.data, replacement->site.start);
    copy_until(splicer, replacement->site.start);
    add_guard(&splicer->body, replacement, prefix, indentation);
    add_line_mark(&splicer->body, unit, replacement->site.start, false);
    text_add(&splicer->body, "%s", indentation);
    copy_until(splicer, replacement->site.end);
    text_add(&splicer->body, " } }");
    free(indentation);
}

void splice(const File *file, const Findings *findings, const FileKernels *made, Text *output)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    Splicer splicer = {.file = file};
    if (strncmp(text_string(&file->unit.text), byte_order_mark, strlen(byte_order_mark)) == 0) {
        text_add(output, "%s", byte_order_mark);
        splicer.copied = (unsigned)strlen(byte_order_mark);
    }
    for (const Finding *it = findings->at; it < findings->at + findings->count; it++)
        if (finding_needs_kernel(it))
            replace(&splicer, &it->replacement, made->at[it->kernel].code.prefix);
    copy_until(&splicer, file->unit.text.length);
    prelude_write(file, made, output);
    add_line_mark(output, &file->unit, 0, true);
    text_add_bytes(output, splicer.body.data, splicer.body.length);
    text_free(&splicer.body);
}
