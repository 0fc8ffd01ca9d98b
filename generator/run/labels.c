#include "run/labels.h"

#include "base/integer.h"
#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool find_repeats(SideNames names, bool *found, Error *error)
{
    const size_t count = (size_t)names_count(names);
    int64_t *hash = allocate(count, sizeof *hash);
    NameReader reader;
    bool ok = names_open(names, &reader, error);
    for (size_t i = 0; ok && i < count; i++) {
        ok = names_next(&reader, error);
        hash[i] = (int64_t)field_hash(&reader.name);
    }
    *found = sort_distinct(hash, count) < count;
    free(hash);
    return names_close(&reader, ok, error);
}

bool labels_open(SideNames names, Labels *labels, Error *error)
{
    *labels = (Labels){.is_numbered = names_count(names) == 0};
    return labels->is_numbered || (names_open(names, &labels->reader, error) &&
                                   (!names.list || !names.list->has_families ||
                                    find_repeats(names, &labels->joins, error)));
}

bool labels_next(Labels *labels, Error *error)
{
    Field *name = &labels->reader.name;
    if (labels->is_numbered)
        snprintf(name->text, sizeof name->text, "%" PRId64, ++labels->count);
    return labels->is_numbered || names_next(&labels->reader, error);
}

bool labels_close(Labels *labels, bool ok, Error *error)
{
    return labels->is_numbered ? ok : names_close(&labels->reader, ok, error);
}

void labels_add_field(const Labels *labels, Text *text)
{
    const NameReader *it = &labels->reader;
    char *name = string_format("%s%s%s", labels->joins ? it->family.text : "",
                               labels->joins ? " " : "", it->name.text);
    names_add_field(text, name);
    free(name);
}

/* PLINK takes a family of 0 for an unknown one, and a word can hold no blank. */
void labels_add_line(const Labels *labels, Text *text)
{
    const NameReader *it = &labels->reader;
    text_add(text, "%s\t%s", *it->family.text ? it->family.text : "0", *it->name.text ? "" : "_");
    for (const char *c = it->name.text; *c; c++)
        text_add_bytes(text, strchr(" \t\n", *c) ? "_" : c, 1);
    text_add(text, "\n");
}
