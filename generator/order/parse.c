#include "order/order.h"

#include "base/typed.h"
#include "order/clauses.h"

#include <ctype.h>
#include <fcntl.h>
#include <isl/map.h>
#include <isl/space.h>
#include <isl/stream.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *text, *path;
    const Problem *problem;
    Error *error;
    int time_dimensions; /* or -1 before the first clause */
    bool in_blocks;
} Parser;

/* How reading went wrong. */
typedef struct {
    char text[256]; /* "syntax error (LINE, COLUMN): REASON", or empty */
    long offset;    /* how far isl had read */
} Complaint;

/* POSIX lets fmemopen refuse an empty buffer. */
static isl_union_map *read_whole(isl_ctx *ctx, const char *text, Complaint *complaint)
{
    if (!*text)
        return NULL;
    FILE *file = fmemopen((char *)text, strlen(text), "r");
    if (!file)
        die("out of memory");
    isl_stream *stream = isl_stream_new_file(ctx, file);
    isl_union_map *map = isl_stream_read_union_map(stream);
    struct isl_token *extra = map ? isl_stream_next_token(stream) : NULL;
    if (extra) {
        isl_stream_error(stream, extra, "expecting the end of the file");
        isl_token_free(extra);
        map = isl_union_map_free(map);
    }
    isl_stream_free(stream);
    complaint->offset = ftell(file);
    fclose(file);
    return map;
}

/* Sends stderr into a pipe, and returns the end to read; or -1. A write to the pipe never waits, so
 * what does not fit is lost. */
static int divert_stderr(void)
{
    int ends[2];
    if (pipe(ends) != 0)
        return -1;
    bool diverted = fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0 &&
                    fcntl(ends[1], F_SETFL, O_NONBLOCK) == 0 && dup2(ends[1], STDERR_FILENO) >= 0;
    close(ends[1]);
    if (!diverted)
        close(ends[0]);
    return diverted ? ends[0] : -1;
}

/* isl tells where a syntax error is only by printing to stderr, so that is caught here. */
static isl_union_map *read_catching(isl_ctx *ctx, const char *text, Complaint *complaint)
{
    int saved = dup(STDERR_FILENO), trap = saved < 0 ? -1 : divert_stderr();
    isl_union_map *map = read_whole(ctx, text, complaint);
    if (trap >= 0) {
        dup2(saved, STDERR_FILENO);
        clearerr(stderr);
        (void)!read(trap, complaint->text, sizeof complaint->text - 1);
        close(trap);
    }
    if (saved >= 0)
        close(saved);
    return map;
}

/* The first line that has `word` outside a comment. */
static int64_t line_with(const char *text, const char *word)
{
    size_t length = strlen(word);
    for (const char *at = text; *at; at += *at == '#' ? strcspn(at, "\n") : 1)
        if (strncmp(at, word, length) == 0 && (at == text || !isalnum(at[-1])) &&
            !isalnum(at[length]))
            return line_number(text, at);
    return 1;
}

static void refuse_syntax(const Parser *parser, const Complaint *complaint)
{
    const char *place = strchr(complaint->text, '('), *reason = strstr(complaint->text, "): ");
    const char *end = parser->text + max(complaint->offset, 0);
    while (end > parser->text && isspace(end[-1]))
        end--;
    int64_t line =
        min(place ? strtoll(place + 1, NULL, 10) : INT64_MAX, line_number(parser->text, end));
    reason = reason ? reason + 3
                    : "expecting a quasi-affine map, such as { update[i, j, p] -> [p, i, j] }";
    error_set_at(parser->error, parser->path, line, "not in isl's notation: %.*s",
                 (int)strcspn(reason, "\n"), reason);
}

/* Or -1 if `statements` has no such name. Indices are written as in "[i, j]". */
static int index_count(const char *statements, const char *name)
{
    char *list = string_format(" %s", statements), *start = string_format(" %s[", name);
    const char *found = strstr(list, start);
    int count = found ? (int)(strcspn(found + strlen(start), "]") + 2) / 3 : -1;
    free(start);
    free(list);
    return count;
}

static bool check_statement(Parser *parser, isl_map *map)
{
    const char *name = isl_map_get_tuple_name(map, isl_dim_in);
    name = name ? name : "";
    int indices = isl_map_dim(map, isl_dim_in), dimensions = isl_map_dim(map, isl_dim_out);
    const char *word = *name ? name : "->";
    const char *statements = problem_first_loops(parser->problem)->statements;
    if (index_count(statements, name) != indices)
        return fail_at(parser->error, parser->path, line_with(parser->text, word),
                       "there is no statement '%s' with %d indices; %s has %s", name, indices,
                       parser->problem->kernel->name, statements);
    if (parser->time_dimensions >= 0 && parser->time_dimensions != dimensions)
        return fail_at(parser->error, parser->path, line_with(parser->text, word),
                       "times have both %d and %d dimensions; pad the shorter with zeros",
                       dimensions, parser->time_dimensions);
    parser->time_dimensions = dimensions;
    return true;
}

static bool check_parameters(const Parser *parser, isl_map *map)
{
    for (int i = 0; i < isl_map_dim(map, isl_dim_param); i++) {
        const char *name = isl_map_get_dim_name(map, isl_dim_param, (unsigned)i);
        if (strlen(name) != 1 || !strchr("nNmMS", *name))
            return fail_at(parser->error, parser->path, line_with(parser->text, name),
                           "'%s' has no value; the parameters are n, m and S", name);
    }
    return true;
}

static bool names_blocks(isl_map *map)
{
    const char *name = isl_map_get_tuple_name(map, isl_dim_out);
    return name && strcmp(name, BLOCK_TIME) == 0;
}

static bool check_name(Parser *parser, isl_map *map)
{
    if (parser->time_dimensions < 0)
        parser->in_blocks = names_blocks(map);
    return parser->in_blocks == names_blocks(map) ||
           fail_at(parser->error, parser->path, line_with(parser->text, BLOCK_TIME),
                   "only some times are named " BLOCK_TIME "; name all of them so, or none");
}

/* Times compare by their numbers alone, so their tuples lose any name but BLOCK_TIME. */
static isl_map *adopt(isl_map *map, void *argument)
{
    Parser *parser = argument;
    if (!check_name(parser, map) || !check_statement(parser, map) || !check_parameters(parser, map))
        return isl_map_free(map);
    map = isl_map_reset_tuple_id(isl_map_flatten_range(map), isl_dim_out);
    return parser->in_blocks ? isl_map_set_tuple_name(map, isl_dim_out, BLOCK_TIME) : map;
}

static isl_union_map *read_clause(isl_ctx *ctx, const char *clause)
{
    return read_catching(ctx, clause, &(Complaint){0});
}

/* Only the whole text gives the line of a mistake. */
static isl_map_list *read_at_once(isl_ctx *ctx, const Parser *parser)
{
    Complaint complaint = {0};
    isl_union_map *map = read_catching(ctx, parser->text, &complaint);
    if (!map)
        refuse_syntax(parser, &complaint);
    isl_map_list *list = isl_union_map_get_map_list(map);
    isl_union_map_free(map);
    return list;
}

static bool check_version(const Parser *parser)
{
    const size_t length = strlen(ORDER_VERSION_MARK);
    return strncmp(parser->text, ORDER_VERSION_MARK, length) != 0 ||
           strtoll(parser->text + length, NULL, 10) == ORDER_VERSION ||
           fail_at(parser->error, parser->path, 1, "this trigen reads only version %d of orders",
                   ORDER_VERSION);
}

isl_map_list *order_parse(isl_ctx *ctx, const char *text, const char *path, const Problem *problem,
                          Error *error)
{
    Parser parser = {text, path, problem, error, .time_dimensions = -1};
    if (!check_version(&parser))
        return NULL;
    isl_map_list *clauses = clauses_read(ctx, text, read_clause);
    clauses = clauses ? clauses : read_at_once(ctx, &parser);
    clauses = clauses ? isl_map_list_map(clauses, adopt, &parser) : NULL;
    isl_ctx_reset_error(ctx);
    return clauses;
}
