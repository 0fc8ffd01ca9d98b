#include "rewrite/guard/code.h"

#include "rewrite/guard/condition.h"
#include "rewrite/guard/conditionals.h"
#include "rewrite/source/definitions.h"
#include "rewrite/source/liveness.h"
#include "rewrite/source/preprocess.h"
#include "rewrite/surroundings.h"

#include <stdlib.h>
#include <string.h>

/* The tokens [first, end). */
typedef struct {
    size_t first, end;
} Range;

static Range range_of(const Tokens *tokens, SourceRange span)
{
    return (Range){token_from(tokens, span.start), token_from(tokens, span.end)};
}

/* Braces, a jump or a call end where they do under any flags. */
static bool has_own_ends(const File *file, CXCursor statement, Range range)
{
    const Tokens *tokens = &file->tokens;
    if (range.first >= range.end || macros_cover(&file->macros, tokens->at[range.first].span.start))
        return false;
    if (token_is_among(tokens, range.first, " return break goto throw "))
        return true;
    return (statement.kind == CXCursor_CompoundStmt || statement.kind == CXCursor_CallExpr) &&
           !macros_cover(&file->macros, tokens->at[range.end - 1].span.start);
}

/* The end of the code that starts there, if it never runs beside the kernel; or else `index`. */
static size_t skip_left_out(const File *file, const Tree *tree, size_t index)
{
    for (size_t i = 0; i < tree->left_out.count; i++) {
        const Range range =
            range_of(&file->tokens, macros_widen(&file->macros, tree->left_out.at[i]));
        if (range.first == index && has_own_ends(file, tree->left_out.at[i], range))
            return range.end;
    }
    return index;
}

/* Compilers spell these differently, but the standard says what they mean. An `assert` that was
 * switched off is not among them, since it was not read. */
static bool is_standard_macro(const File *file, size_t index)
{
    if (!token_is_among(&file->tokens, index,
                        " assert isnan isinf isfinite DBL_EPSILON FLT_EPSILON DBL_MIN FLT_MIN "))
        return false;
    char *name = token_text(&file->tokens, index);
    const Macro *macro = macro_find(&file->macros, name, file->tokens.at[index].span.start);
    char *text = macro ? macro_text(&file->macros, macro) : NULL;
    const bool is_standard =
        macro && clang_Location_isInSystemHeader(clang_getCursorLocation(macro->definition)) &&
        (strcmp(name, "assert") != 0 || strstr(text, "__assert"));
    free(text);
    free(name);
    return is_standard;
}

/* A directive cannot stand in a macro's argument, so it is left out with the lines that it skips.
 */
static void add_code(const File *file, const Tree *tree, Range range, Text *code)
{
    const Tokens *tokens = &file->tokens;
    for (size_t first = range.first, i = first; i <= range.end;) {
        const size_t after = i < range.end ? skip_left_out(file, tree, i) : i;
        const bool is_code =
            i < range.end && after == i && !tokens->at[i].in_directive && !tokens->at[i].skipped;
        if (is_code && !is_standard_macro(file, i)) {
            i++;
            continue;
        }
        if (first < i && code->length > 0)
            text_add(code, "\n");
        tokens_add_text(tokens, first, i, code);
        if (is_code) {
            text_add(code, " standard_");
            tokens_add_text(tokens, i, i + 1, code);
        }
        first = i = after > i ? after : i + 1;
    }
}

/* A name, with its arguments if it has any. */
static Range use_at(const Tokens *tokens, size_t name)
{
    size_t end = name + 1;
    for (int depth = 0; end < tokens->count && (depth > 0 || token_is_among(tokens, end, " ( "));
         end++)
        depth += token_is_among(tokens, end, " ( ") - token_is_among(tokens, end, " ) ");
    return (Range){name, end};
}

static bool has_any(const Tokens *tokens, Range range, const char *names)
{
    for (size_t i = range.first; i < range.end; i++)
        if (token_is_among(tokens, i, names))
            return true;
    return false;
}

/* Whether it is a macro, or one of `names` that other flags would make a macro. */
static bool starts_use(const File *file, size_t index, const Variable *variable, const char *names)
{
    const Token *token = &file->tokens.at[index];
    char *word = token_text(&file->tokens, index);
    bool starts =
        !token->in_directive && !token->skipped &&
        (macros_cover(&file->macros, token->span.start) ||
         (token_is_among(&file->tokens, index, names) && strcmp(word, variable->name) != 0));
    free(word);
    return starts;
}

/* What the guard checks: the code whose expansion it compares, and the text from the first to the
 * last line that it judges. */
typedef struct {
    Text code;
    SourceRange extent;
} Checked;

static void extend(Checked *checked, SourceRange span)
{
    if (span.start < checked->extent.start)
        checked->extent.start = span.start;
    if (span.end > checked->extent.end)
        checked->extent.end = span.end;
}

/* Adds each use of a macro outside the nest that could touch the variable under other flags. A use
 * that already reads it has been allowed for. */
static void add_macro_uses(const File *file, const Nest *nest, const Tree *tree, SourceRange site,
                           const Variable *variable, Checked *checked)
{
    const Tokens *tokens = &file->tokens;
    char *names = definitions_reaching(&file->macros, variable->name);
    Range function = range_of(tokens, macros_widen(&file->macros, nest->function));
    for (size_t i = function.first; i < function.end; i++) {
        if (range_holds(site, tokens->at[i].span) || !starts_use(file, i, variable, names))
            continue;
        Range use = use_at(tokens, i);
        SourceRange span = {tokens->at[i].span.start, tokens->at[use.end - 1].span.end};
        if (has_any(tokens, use, names) &&
            !is_only_read_in(&file->unit, nest, variable->declaration, span)) {
            add_code(file, tree, use, &checked->code);
            extend(checked, span);
        }
        i = use.end - 1;
    }
    free(names);
}

static bool add_conditionals(const Tokens *tokens, SourceRange function, Checked *checked,
                             Text *guard, Refusal *refusal)
{
    size_t before = guard->length;
    bool ok = guard_conditionals(tokens, function, guard, refusal);
    Range range = range_of(tokens, function);
    for (size_t i = range.first; guard->length > before && i < range.end; i++)
        if (token_starts_conditional(tokens, i))
            extend(checked, tokens->at[i].span);
    return ok;
}

static bool check_no_directive(const Tokens *tokens, SourceRange span, const char *names,
                               Refusal *refusal)
{
    Range range = range_of(tokens, span);
    for (size_t i = range.first; i < range.end; i++)
        if (token_starts_directive(tokens, i, names))
            return refuse(refusal, tokens->at[i].line,
                          "this directive hides what other flags would do to the nest's variables; "
                          "move it out of the function, or declare them in the loops");
    return true;
}

/* The guard stands at the nest, so it can judge other lines only if no macro changes in between. */
static bool guard_function(const File *file, const Nest *nest, const Tree *tree, SourceRange site,
                           Checked *checked, Text *guard, Refusal *refusal)
{
    const Tokens *tokens = &file->tokens;
    SourceRange function = macros_widen(&file->macros, nest->function);
    bool matters = false;
    for (size_t i = 0; i < tree->variable_count; i++) {
        if (surroundings_rely_on(tree, tree->variable[i])) {
            add_macro_uses(file, nest, tree, site, tree->variable[i], checked);
            matters = true;
        }
    }
    return !matters || (check_no_directive(tokens, function, " include ", refusal) &&
                        add_conditionals(tokens, function, checked, guard, refusal) &&
                        check_no_directive(tokens, checked->extent, " define undef ", refusal));
}

/* Breaks a long string literal into several, at spaces. */
static void add_wrapped(Text *text, const char *literal)
{
    enum { WIDTH = 64 };
    for (int column = 0; *literal; literal++) {
        bool breaks = ++column > WIDTH && *literal == ' ';
        text_add(text, breaks ? "%c\"\n\"" : "%c", *literal);
        column = breaks ? 0 : column;
    }
}

static bool guard_expansion(const Unit *unit, const Nest *nest, SourceRange site, const Text *code,
                            Text *guard, Refusal *refusal)
{
    char *enclosed = string_format("(%s)", text_string(code));
    char *literal = preprocess_to_literal(unit, site, enclosed);
    Text expected = {0};
    if (!literal) {
        refusal_set(refusal, nest_line(nest), "a macro holds a parenthesis without its partner");
    } else if (strstr(literal, PREPROCESS_PLACE)) {
        refusal_set(refusal, nest_line(nest),
                    "a macro in it uses __LINE__ or __FILE__; put braces around that statement");
    } else {
        add_wrapped(&expected, literal);
        condition_add(guard, PREFIX_MARK "EXPANDS_TO(\n%s,\n%s)", enclosed, text_string(&expected));
    }
    text_free(&expected);
    free(literal);
    free(enclosed);
    return !is_refused(refusal);
}

bool guard_code(const File *file, const Nest *nest, const Tree *tree, SourceRange site, Text *guard,
                Refusal *refusal)
{
    Checked checked = {.extent = site};
    add_code(file, tree, range_of(&file->tokens, site), &checked.code);
    for (size_t i = 0; i < tree->helpers.count; i++)
        add_code(file, tree,
                 range_of(&file->tokens, macros_widen(&file->macros, tree->helpers.at[i])),
                 &checked.code);
    bool ok = guard_function(file, nest, tree, site, &checked, guard, refusal) &&
              guard_expansion(&file->unit, nest, site, &checked.code, guard, refusal);
    text_free(&checked.code);
    return ok;
}
