#include "rewrite/source/unit.h"

#include "base/files.h"
#include "base/memory.h"
#include "rewrite/source/language.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LARGEST_SOURCE = 256 << 20 };

static bool matches_any(const char *word, const char *const *pattern)
{
    for (; *pattern; pattern++)
        if (fnmatch(*pattern, word, 0) == 0)
            return true;
    return false;
}

/* A whole compiler's command line will do: its outputs and other inputs are left out. */
static const char **flags_for_parsing(char *const *flag, bool is_cpp, size_t *count)
{
    static const char *const dropped_pairs[] = {"-o", "-MF", "-MT", "-MQ", "-MJ", NULL};
    static const char *const kept_pairs[] = {"-[DIU]", "-include", "-imacros", "-isystem", NULL};
    static const char *const dropped[] = {
        "-M*",         "-Wp,-M*",           "-[cSE]",   "-save-temps*", "[!-]*.[coaSC]", "[!-]*.so",
        "[!-]*.c[cp]", "[!-]*.c[px+][px+]", "-mtune=*", "-mfpmath=*",   "-f*sanitize*",  NULL};
    /* Clang makes errors of these, where GCC 12 only warns. */
    static const char *const added[] = {"-w", "-Wno-implicit", "-Wno-int-conversion",
                                        "-Wno-incompatible-pointer-types", "-Wno-return-mismatch"};
    const char **kept = NULL;
    /* libclang guesses where its own stddef.h is, and the build knows. */
    if (access(TRIGEN_CLANG_RESOURCES, F_OK) == 0)
        APPEND(kept, *count, "-resource-dir=" TRIGEN_CLANG_RESOURCES);
    for (; *flag; flag++) {
        if (flag[1] && matches_any(*flag, dropped_pairs)) {
            flag++;
        } else if (flag[1] && matches_any(*flag, kept_pairs)) {
            APPEND(kept, *count, *flag++);
            APPEND(kept, *count, *flag);
        } else if (!matches_any(*flag, dropped)) {
            APPEND(kept, *count, *flag);
        }
    }
    for (size_t i = 0; i < COUNT_OF(added); i++)
        APPEND(kept, *count, added[i]);
    APPEND(kept, *count, is_cpp ? "-xc++" : "-xc");
    return kept;
}

/* In a macro, the place is where the macro is used, as the compiler itself reports it. */
static void print_diagnostic(CXDiagnostic diagnostic, const char *text)
{
    CXFile file = NULL;
    unsigned line = 0, column = 0;
    clang_getExpansionLocation(clang_getDiagnosticLocation(diagnostic), &file, &line, &column,
                               NULL);
    char *path = string_from_clang(clang_getFileName(file));
    if (file)
        fprintf(stderr, "%s:%u:%u: ", path, line, column);
    fprintf(stderr, "%s\n", text);
    free(path);
}

/* An option that only another compiler knows cannot change what clang reads. */
static bool is_error(CXDiagnostic diagnostic, bool print)
{
    static const char *const foreign[] = {"error: unknown argument*", NULL};
    char *text = string_from_clang(clang_formatDiagnostic(diagnostic, 0));
    bool counts = clang_getDiagnosticSeverity(diagnostic) >= CXDiagnostic_Error &&
                  !matches_any(text, foreign);
    if (counts && print)
        print_diagnostic(diagnostic, text);
    free(text);
    return counts;
}

static unsigned count_errors(const Unit *unit, bool print)
{
    unsigned errors = 0;
    for (unsigned i = 0; i < clang_getNumDiagnostics(unit->parsed); i++) {
        CXDiagnostic diagnostic = clang_getDiagnostic(unit->parsed, i);
        errors += is_error(diagnostic, print);
        clang_disposeDiagnostic(diagnostic);
    }
    return errors;
}

static bool parse_text(Unit *unit, Error *error)
{
    size_t count = 0;
    const char **kept = flags_for_parsing(unit->flags, unit->is_cpp, &count);
    char *name = string_format("%s%s", *unit->path == '-' ? "./" : "", unit->path);
    struct CXUnsavedFile contents = {name, text_string(&unit->text), unit->text.length};
    unit->index = clang_createIndex(0, 0);
    enum CXErrorCode code =
        clang_parseTranslationUnit2(unit->index, name, kept, (int)count, &contents, 1,
                                    CXTranslationUnit_DetailedPreprocessingRecord, &unit->parsed);
    if (code == CXError_Success)
        unit->file = clang_getFile(unit->parsed, name);
    free(name);
    free(kept);
    return code == CXError_Success ||
           fail(error, code == CXError_Crashed ? STATUS_SYSTEM : STATUS_USAGE,
                "clang cannot read %s with these flags\ncheck them with: clang -fsyntax-only",
                unit->path);
}

bool unit_parse(const char *path, char *const *flags, Unit *unit, Error *error)
{
    *unit = (Unit){path, flags, .is_cpp = language_is_cpp(path, flags)};
    return file_read(path, LARGEST_SOURCE, &unit->text, error) && parse_text(unit, error) &&
           (count_errors(unit, true) == 0 ||
            fail(error, STATUS_USAGE,
                 "%s does not compile\nif it needs -I or -D, give them after --", path));
}

bool unit_parse_variant(const Unit *original, Text *text, Unit *variant)
{
    *variant = (Unit){original->path, original->flags, original->is_cpp, .text = *text};
    *text = (Text){0};
    return parse_text(variant, &(Error){0}) && count_errors(variant, false) == 0;
}

void unit_free(Unit *unit)
{
    if (unit->parsed)
        clang_disposeTranslationUnit(unit->parsed);
    if (unit->index)
        clang_disposeIndex(unit->index);
    text_free(&unit->text);
}

static bool offset_in(const Unit *unit, CXSourceLocation location, unsigned *offset)
{
    CXFile file = NULL;
    clang_getExpansionLocation(location, &file, NULL, NULL, offset);
    return file && clang_File_isEqual(file, unit->file);
}

SourceRange unit_span(const Unit *unit, CXSourceRange range)
{
    SourceRange span;
    bool here = offset_in(unit, clang_getRangeStart(range), &span.start) &&
                offset_in(unit, clang_getRangeEnd(range), &span.end);
    return here ? span : (SourceRange){0};
}

static void add_escaped(Text *rule, const char *path)
{
    for (; *path; path++)
        text_add(rule, "%s%c", *path == '$' ? "$" : strchr(" #", *path) ? "\\" : "", *path);
}

static void add_dependency(CXFile file, CXSourceLocation *stack, unsigned depth, CXClientData rule)
{
    (void)stack, (void)depth;
    char *path = string_from_clang(clang_getFileName(file)), *real = realpath(path, NULL);
    text_add(rule, " \\\n  ");
    add_escaped(rule, real ? real : path);
    free(real);
    free(path);
}

void unit_add_dependencies(const Unit *unit, const char *target, Text *rule)
{
    add_escaped(rule, target);
    text_add(rule, ":");
    clang_getInclusions(unit->parsed, add_dependency, rule);
    text_add(rule, "\n");
}
