/* The macros of a file: their definitions, and their uses in its own text. */
#ifndef REWRITE_SOURCE_MACROS_H
#define REWRITE_SOURCE_MACROS_H

#include "rewrite/source/tokens.h"

typedef struct {
    char *name;
    CXCursor definition;
    bool precedes_file; /* it is built in, or comes from the command line */
    unsigned since;     /* the offset in the file from which it holds */
} Macro;

typedef struct {
    const Unit *unit;
    Macro *macro;
    size_t count;
    SourceRange *use;
    size_t use_count;
} Macros;

Macros macros_read(const Unit *unit);
void macros_free(Macros *macros);

/* The last definition before `offset`, or null. It may since have been undefined. */
const Macro *macro_find(const Macros *macros, const char *name, unsigned offset);

/* Whether the byte at `offset` is part of a macro's use, arguments included. */
bool macros_cover(const Macros *macros, unsigned offset);

/* The cursor's text, with the whole use of any macro in which it starts or ends. */
SourceRange macros_widen(const Macros *macros, CXCursor cursor);

/* The tokens of its definition after the name, with a space on both sides of each. The caller frees
 * the result. */
char *macro_text(const Macros *macros, const Macro *macro);

#endif
