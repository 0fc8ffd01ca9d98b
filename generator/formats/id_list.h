/* The lists that go with PLINK's and GCTA's matrices. Each line has words, with blanks between. */
#ifndef FORMATS_ID_LIST_H
#define FORMATS_ID_LIST_H

#include "formats/fields.h"

typedef enum {
    LIST_OF_IDS,      /* .grm.id and .rel.id: a family, unless the header has none, and a sample */
    LIST_OF_PEDIGREE, /* .fam and .raw: a family, a sample and its parents, and more */
    LIST_OF_VARIANTS  /* .bim: a chromosome and a variant, and more */
} IdListKind;

/* Zero is no list. */
typedef struct {
    TextFile file;
    IdListKind kind;
    bool has_header, has_families;
    bool has_commas; /* in the place of blanks, as a table of phenotypes may */
    int64_t count;
    /* A bit for each entry that a relationship matrix sets aside: a sample with a known parent,
     * which does not count in allele frequencies, or a variant on X, Y or the mitochondria. */
    unsigned char *set_aside;
    int64_t set_aside_count;
} IdList;

/* Counts and checks the entries. Free the list either way. */
bool id_list_survey(const TextFile *file, IdListKind kind, IdList *list, Error *error);
void id_list_free(IdList *list);

static inline bool id_list_sets_aside(const IdList *list, int64_t index)
{
    return list->set_aside_count > 0 && (list->set_aside[index / 8] >> index % 8 & 1);
}

/* Whether the file's first two words are the family and the name of a sample in the list. */
bool id_list_names_start(const IdList *list, const TextFile *file);

/* Opens the stream at the first entry. */
void id_list_open(const IdList *list, Stream *stream);

/* Reads the next entry. Its family is empty if the list has none. */
bool id_list_read(const IdList *list, Stream *stream, Field *family, Field *name, Error *error);

#endif
