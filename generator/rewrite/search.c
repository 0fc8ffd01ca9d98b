#include "rewrite/search.h"

#include "base/memory.h"
#include "rewrite/source/declarations.h"
#include "rewrite/source/likeness.h"
#include "rewrite/source/statements.h"

#include <stdlib.h>

/* Loops that scale or copy may stand before or after the one that multiplies. */
enum { MOST_LOOPS_IN_A_NEST = 3 };

typedef struct {
    const File *file;
    const Regions *regions; /* null in a survey */
    const Options *options;
    Findings *findings;
    CXCursor function;
    size_t replaced;
} NestSearch;

static bool is_wanted(const NestSearch *search, CXCursor statement)
{
    return !search->regions ||
           regions_hold(search->regions,
                        macros_widen(&search->file->macros, cursor_without_hints(statement)));
}

static bool is_wanted_loop(const NestSearch *search, CXCursor statement)
{
    return cursor_is_loop(cursor_without_hints(statement)) && is_wanted(search, statement);
}

static size_t count_loops(const NestSearch *search, const Nest *nest)
{
    size_t most = nest->parent.kind == CXCursor_CompoundStmt ? MOST_LOOPS_IN_A_NEST : 1, count = 0;
    while (count < most && nest->first + count < nest->siblings.count &&
           is_wanted_loop(search, nest->siblings.at[nest->first + count]))
        count++;
    return count;
}

/* A solve with one right-hand side has two loops, but so has much else. */
static bool looks_like_kernel(const NestSearch *search, CXCursor statement, bool closely)
{
    return search->regions ||
           depth_of_products(&search->file->unit, statement) >= KERNEL_DEPTH - !closely;
}

static bool is_worth_trying(const NestSearch *search, const Nest *nest)
{
    for (size_t i = nest->first; i < nest->last; i++)
        if (looks_like_kernel(search, nest->siblings.at[i], false))
            return true;
    return false;
}

/* Tries the longest run of loops first, and keeps the refusal of the first loop alone. */
static bool try_loops(const NestSearch *search, Nest *nest, Finding *finding)
{
    for (size_t count = count_loops(search, nest); count > 0; count--) {
        nest->last = nest->first + count;
        finding->refusal = (Refusal){0};
        if (is_worth_trying(search, nest) && nest_replace(search->file, nest, search->options,
                                                          &finding->replacement, &finding->refusal))
            return finding->is_kernel = true;
        replacement_free(&finding->replacement);
        finding->replacement = (Replacement){0};
    }
    return false;
}

static bool is_parallel(const NestSearch *search, CXCursor statement)
{
    return (statement.kind >= CXCursor_OMPParallelDirective &&
            statement.kind <= CXCursor_LastStmt && statement.kind != CXCursor_BuiltinBitCastExpr) ||
           (clang_isStatement(statement.kind) && site_is_parallel(search->file, statement));
}

static void explain_other_loop(const NestSearch *search, CXCursor statement, Finding *finding)
{
    if (!is_wanted(search, statement))
        return;
    if (is_parallel(search, statement))
        refusal_set(&finding->refusal, finding->line,
                    "an OpenMP or OpenACC pragma governs it; remove that");
    if (statement.kind == CXCursor_DoStmt || statement.kind == CXCursor_CXXForRangeStmt)
        refusal_set(&finding->refusal, finding->line,
                    "only while loops, and for loops of three clauses, are read");
}

static void search_children(NestSearch *search, CXCursor parent);

/* A loop that is no kernel may hold one, and then only what is inside it is reported. */
static void search_inside(NestSearch *search, CXCursor statement, const Finding *finding)
{
    Findings *findings = search->findings;
    size_t found = findings->count, replaced = search->replaced;
    if (clang_isStatement(statement.kind) && !is_parallel(search, statement))
        search_children(search, statement);
    if (search->replaced == replaced && is_refused(&finding->refusal)) {
        findings->count = found;
        if (looks_like_kernel(search, statement, true))
            APPEND(findings->at, findings->count, *finding);
    }
}

static void search_children(NestSearch *search, CXCursor parent)
{
    Nest nest = {search->function, parent, cursor_children(parent), 0, 0};
    for (; nest.first < nest.siblings.count; nest.first = nest.last) {
        CXCursor statement = cursor_without_hints(nest.siblings.at[nest.first]);
        Finding finding = {.function = search->function, .line = cursor_line(statement)};
        if (try_loops(search, &nest, &finding)) {
            APPEND(search->findings->at, search->findings->count, finding);
            search->replaced++;
            continue;
        }
        nest.last = nest.first + 1;
        explain_other_loop(search, statement, &finding);
        search_inside(search, statement, &finding);
    }
    free(nest.siblings.at);
}

Findings search_regions(const File *file, const Regions *regions, const Options *options)
{
    Findings findings = {0};
    NestSearch search = {file, regions, options, &findings, clang_getNullCursor(), 0};
    Cursors functions = functions_defined(&file->unit);
    for (size_t i = 0; i < functions.count; i++)
        search_children(&search, search.function = functions.at[i]);
    free(functions.at);
    return findings;
}

Findings search_everywhere(const File *file, const Options *options)
{
    return search_regions(file, NULL, options);
}

void findings_free(Findings *findings)
{
    for (size_t i = 0; i < findings->count; i++)
        replacement_free(&findings->at[i].replacement);
    free(findings->at);
}
