#include "order/order.h"

#include "base/typed.h"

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
    int time_dimensions;
    isl_union_map *times;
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
    int64_t line = line_with(parser->text, *name ? name : "->");
    const char *statements = problem_first_loops(parser->problem)->statements;
    if (index_count(statements, name) != indices)
        return fail_at(parser->error, parser->path, line,
                       "there is no statement '%s' with %d indices; %s has %s", name, indices,
                       parser->problem->kernel->name, statements);
    if (parser->time_dimensions >= 0 && parser->time_dimensions != dimensions)
        return fail_at(parser->error, parser->path, line,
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

/* Times compare by their numbers alone, so their tuples lose any names. */
static isl_stat adopt(isl_map *map, void *argument)
{
    Parser *parser = argument;
    bool ok = check_statement(parser, map) && check_parameters(parser, map);
    map = isl_map_reset_tuple_id(isl_map_flatten_range(map), isl_dim_out);
    parser->times = isl_union_map_add_map(parser->times, map);
    return ok ? isl_stat_ok : isl_stat_error;
}

isl_union_map *order_parse(isl_ctx *ctx, const char *text, const char *path, const Problem *problem,
                           Error *error)
{
    Complaint complaint = {0};
    Parser parser = {text, path, problem, error, -1, isl_union_map_empty_ctx(ctx)};
    isl_union_map *map = read_catching(ctx, text, &complaint);
    if (!map)
        refuse_syntax(&parser, &complaint);
    bool ok = map && isl_union_map_foreach_map(map, adopt, &parser) == isl_stat_ok;
    isl_union_map_free(map);
    isl_ctx_reset_error(ctx);
    return ok ? parser.times : isl_union_map_free(parser.times);
}
