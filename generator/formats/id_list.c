#include "formats/id_list.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Passes any empty lines. False at the end of the file. */
static bool find_line(Stream *stream)
{
    while (stream_skip_blanks(stream, true) && *stream->at == '\n')
        stream_skip_line(stream);
    return stream->at < stream->end;
}

/* It is empty at the end of the line, which stays unread. A word that is too long is cut. */
static void read_word(const IdList *list, Stream *stream, Field *word)
{
    stream_skip_blanks(stream, true);
    const bool is_quoted = list->has_commas && *stream->at == '"';
    const char *ends = is_quoted ? "\"\n" : list->has_commas ? ",\n" : " \t\n";
    stream->at += is_quoted;
    const size_t length = strcspn(stream->at, ends),
                 kept = length < LONGEST_FIELD ? length : LONGEST_FIELD;
    memcpy(word->text, stream->at, kept);
    word->text[kept] = '\0';
    while (stream_look(stream) && !strchr(ends, *stream->at))
        stream->at++;
    stream->at += is_quoted && *stream->at == '"';
    stream->at += list->has_commas && *stream->at == ',';
}

static bool is_off_the_autosomes(const char *chromosome)
{
    static const char *const names[] = {"X", "Y", "M", "MT", "23", "24", "26"};
    chromosome += strncasecmp(chromosome, "chr", 3) == 0 ? 3 : 0;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcasecmp(chromosome, names[i]) == 0)
            return true;
    return false;
}

static bool read_entry(const IdList *list, Stream *stream, Field *family, Field *name,
                       bool *sets_aside, Error *error)
{
    static const int least_words[] = {[LIST_OF_PEDIGREE] = 6, [LIST_OF_VARIANTS] = 5};
    const int words = list->kind == LIST_OF_IDS ? 1 + list->has_families : least_words[list->kind];
    Field rest;
    *family->text = '\0';
    find_line(stream);
    *sets_aside = false;
    for (int i = 0; i < words; i++) {
        Field *word = i == 1 || words == 1 ? name : i == 0 ? family : &rest;
        read_word(list, stream, word);
        if (!*word->text)
            return fail_at(error, list->file.path, stream->line,
                           "this line has %d word%s, and PLINK's has at least %d\n"
                           "the file may have been cut short: copy it again",
                           i, plural(i), words);
        *sets_aside = *sets_aside || (list->kind == LIST_OF_PEDIGREE
                                          ? (i == 2 || i == 3) && strcmp(word->text, "0") != 0
                                          : list->kind == LIST_OF_VARIANTS && i == 0 &&
                                                is_off_the_autosomes(word->text));
    }
    if (!list->has_families)
        *family->text = '\0';
    stream_skip_line(stream);
    return true;
}

bool id_list_read(const IdList *list, Stream *stream, Field *family, Field *name, Error *error)
{
    return read_entry(list, stream, family, name, &(bool){false}, error);
}

void id_list_open(const IdList *list, Stream *stream)
{
    stream_open(&list->file, stream);
    if (list->has_header && find_line(stream))
        stream_skip_line(stream);
}

/* PLINK 2 starts a header with #, and may leave the families out. */
static void read_header(IdList *list)
{
    Stream stream;
    Field first, second;
    stream_open(&list->file, &stream);
    find_line(&stream);
    const char *start = stream.at + strspn(stream.at, "\"#");
    list->has_commas = (strncmp(start, "FID", 3) == 0 || strncmp(start, "IID", 3) == 0) &&
                       start[3 + (start[3] == '"')] == ',';
    read_word(list, &stream, &first);
    read_word(list, &stream, &second);
    const char *word = first.text + (*first.text == '#');
    const bool starts_with_sample = strcmp(first.text, "#IID") == 0;
    list->has_header =
        starts_with_sample || (strcmp(word, "FID") == 0 && strcmp(second.text, "IID") == 0);
    list->has_families = list->kind == LIST_OF_PEDIGREE ||
                         (list->kind == LIST_OF_IDS && !starts_with_sample && *second.text);
    stream_close(&stream, true, &(Error){0});
}

bool id_list_survey(const TextFile *file, IdListKind kind, IdList *list, Error *error)
{
    *list = (IdList){*file, .kind = kind};
    read_header(list);
    Stream stream;
    Field family, name;
    size_t bytes = 0;
    bool ok = true;
    for (id_list_open(list, &stream); ok && find_line(&stream); list->count++) {
        bool sets_aside = false;
        ok = read_entry(list, &stream, &family, &name, &sets_aside, error);
        if (list->count % 8 == 0)
            APPEND(list->set_aside, bytes, 0);
        list->set_aside[bytes - 1] |= (unsigned char)(sets_aside << list->count % 8);
        list->set_aside_count += sets_aside;
    }
    return stream_close(&stream, ok, error);
}

bool id_list_names_start(const IdList *list, const TextFile *file)
{
    const IdList other = {*file, .kind = LIST_OF_IDS, .has_families = true};
    Error ignored;
    Stream stream;
    Field first, second, family, name;
    id_list_open(&other, &stream);
    bool ok = stream_close(&stream, id_list_read(&other, &stream, &first, &second, &ignored),
                           &ignored),
         found = false;
    if (!ok || list->count == 0)
        return false;
    id_list_open(list, &stream);
    for (int64_t i = 0; ok && !found && i < list->count; i++) {
        ok = id_list_read(list, &stream, &family, &name, &ignored);
        found = ok && strcmp(second.text, name.text) == 0 &&
                (strcmp(first.text, family.text) == 0 || strcmp(first.text, "0") == 0);
    }
    return stream_close(&stream, found, &ignored);
}

void id_list_free(IdList *list)
{
    free(list->set_aside);
    *list = (IdList){0};
}
