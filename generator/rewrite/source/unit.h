/* A file of C or C++ as clang has parsed it, with the user's own flags. */
#ifndef REWRITE_SOURCE_UNIT_H
#define REWRITE_SOURCE_UNIT_H

#include "base/text.h"
#include "rewrite/source/cursor.h"

/* The bytes [start, end) of the file. */
typedef struct {
    unsigned start, end;
} SourceRange;

typedef struct {
    const char *path;
    char *const *flags;
    bool is_cpp;
    Text text;
    CXIndex index;
    CXTranslationUnit parsed;
    CXFile file;
} Unit;

/* `flags` ends with null. Prints clang's errors, if there are any. Free the unit either way. */
bool unit_parse(const char *path, char *const *flags, Unit *unit, Error *error);

/* Parses `text`, which it takes, as if the original's file held that. Gives false in silence if it
 * does not compile. Free the variant either way. */
bool unit_parse_variant(const Unit *original, Text *text, Unit *variant);

void unit_free(Unit *unit);

/* Empty if it is not in this file. An end that lies in a macro is somewhere in the macro's use. */
SourceRange unit_span(const Unit *unit, CXSourceRange range);

/* A rule for Make or Ninja, by which `target` depends on every file that was read. */
void unit_add_dependencies(const Unit *unit, const char *target, Text *rule);

static inline bool range_holds(SourceRange outer, SourceRange inner)
{
    return outer.start <= inner.start && inner.end <= outer.end && inner.end > 0;
}

#endif
