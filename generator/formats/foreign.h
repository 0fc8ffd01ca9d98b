/* Other programs' files, which would be misread as a table or as raw numbers. */
#ifndef FORMATS_FOREIGN_H
#define FORMATS_FOREIGN_H

#include "formats/id_list.h"

enum { SIGNATURE_BYTES = 16 };

/* Refuses a binary file that its first bytes or its name give away. `start` holds those bytes, up
 * to SIGNATURE_BYTES, and a null. If the name says raw binary, then the numbers may start with a
 * short signature by chance, so only long ones count. */
bool foreign_check_binary(const char *path, const char *start, bool named_raw, Error *error);

/* The corner of a table that we write with names, and the version of that format. */
#define NAMES_MARK "trigen:1"

/* What another program's text says of its table. Zero says nothing. */
typedef struct {
    bool is_bare; /* its format has no labels */
    bool has_size;
    int64_t rows, columns;
    int64_t label_columns; /* at the start of each row */
    const char *dropped;   /* if those name samples, they as a list for --drop, */
    IdListKind samples;    /* and their kind */
    char marked_delimiter; /* what follows NAMES_MARK, if the table has that */
} Stated;

/* Refuses text that is not one plain table, or has columns of labels and the user `selects` none.
 * If its format has lines before the table, it adds them to the file's skipped lines. */
bool foreign_check_text(TextFile *file, bool selects, Stated *stated, Error *error);

#endif
