#include "rewrite/source/macros.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

Macros macros_read(const Unit *unit)
{
    Macros macros = {.unit = unit};
    Cursors top = cursor_children(clang_getTranslationUnitCursor(unit->parsed));
    unsigned reached = 0;
    bool entered = false;
    for (const CXCursor *cursor = top.at; cursor < top.at + top.count; cursor++) {
        if (!clang_isPreprocessing(cursor->kind))
            continue;
        SourceRange span = unit_span(unit, clang_getCursorExtent(*cursor));
        reached = span.end ? span.start : reached;
        entered = entered || span.end;
        if (cursor->kind == CXCursor_MacroDefinition)
            APPEND(macros.macro, macros.count,
                   ((Macro){cursor_name(*cursor), *cursor, !entered, reached}));
        else if (cursor->kind == CXCursor_MacroExpansion && span.end)
            APPEND(macros.use, macros.use_count, span);
    }
    free(top.at);
    return macros;
}

void macros_free(Macros *macros)
{
    for (size_t i = 0; i < macros->count; i++)
        free(macros->macro[i].name);
    free(macros->macro);
    free(macros->use);
}

const Macro *macro_find(const Macros *macros, const char *name, unsigned offset)
{
    for (size_t i = macros->count; i-- > 0;)
        if (macros->macro[i].since <= offset && strcmp(macros->macro[i].name, name) == 0)
            return &macros->macro[i];
    return NULL;
}

bool macros_cover(const Macros *macros, unsigned offset)
{
    for (size_t i = 0; i < macros->use_count; i++)
        if (macros->use[i].start <= offset && offset < macros->use[i].end)
            return true;
    return false;
}

SourceRange macros_widen(const Macros *macros, CXCursor cursor)
{
    CXSourceRange extent = clang_getCursorExtent(cursor);
    SourceRange span = unit_span(macros->unit, extent);
    /* An end inside a macro's argument is reported at the start of the macro's use. */
    unsigned written = 0;
    clang_getFileLocation(clang_getRangeEnd(extent), NULL, NULL, NULL, &written);
    for (const SourceRange *use = macros->use; span.end && use < macros->use + macros->use_count;
         use++)
        if (use->start < written && written < use->end && use->end > span.end)
            span.end = use->end;
    return span;
}

char *macro_text(const Macros *macros, const Macro *macro)
{
    CXTranslationUnit parsed = macros->unit->parsed;
    CXToken *token = NULL;
    unsigned count = 0;
    Text words = {0};
    clang_tokenize(parsed, clang_getCursorExtent(macro->definition), &token, &count);
    text_add(&words, " ");
    for (unsigned i = 1; i < count; i++) {
        char *word = string_from_clang(clang_getTokenSpelling(parsed, token[i]));
        if (clang_getTokenKind(token[i]) != CXToken_Comment)
            text_add(&words, "%s ", word);
        free(word);
    }
    clang_disposeTokens(parsed, token, count);
    return text_take(&words);
}
