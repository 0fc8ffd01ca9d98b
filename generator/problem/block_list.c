#include "problem/block_list.h"

#include "base/integer.h"
#include "base/memory.h"
#include "base/typed.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { FORMAT_VERSION = 1, MOST_GROUPS = 8192, LARGEST_FILE = 16 << 20, MOST_SHOWN = 40 };

#define SEPARATORS " \t,;{}[]()\""

typedef struct {
    const char *path, *at;
    int64_t line;
    Error *error;
} ListReader;

/* Moves to the next word of the line, and returns its length: 0 at the line's end. */
static size_t next_word(ListReader *in)
{
    in->at += strspn(in->at, SEPARATORS);
    return strcspn(in->at, SEPARATORS "#\n");
}

static bool read_number(ListReader *in, const char *what, int64_t *number)
{
    size_t length = next_word(in);
    int shown = (int)min((int64_t)length, MOST_SHOWN);
    if (length == 0 || strspn(in->at, "0123456789") != length)
        return fail_at(in->error, in->path, in->line, "'%.*s' is not a %s number", shown, in->at,
                       what);
    *number = strtoll(in->at, NULL, 10);
    if (*number > MOST_GROUPS)
        return fail_at(in->error, in->path, in->line, "%s %.*s is past the limit of %d", what,
                       shown, in->at, MOST_GROUPS);
    in->at += length;
    return true;
}

static bool read_version(ListReader *in)
{
    int64_t version = 0;
    in->at += strlen("version");
    if (!read_number(in, "version", &version))
        return false;
    if (version != FORMAT_VERSION)
        return fail_at(in->error, in->path, in->line,
                       "this trigen reads version %d of the format, not %" PRId64, FORMAT_VERSION,
                       version);
    return next_word(in) == 0 ||
           fail_at(in->error, in->path, in->line, "nothing may follow the version");
}

static int compare_groups(const void *left, const void *right)
{
    int64_t a = ((const Member *)left)->group, b = ((const Member *)right)->group;
    return (a > b) - (a < b);
}

static bool read_block(ListReader *in, ListedBlock *block)
{
    do {
        Member member = {0};
        if (!read_number(in, "group", &member.group))
            return false;
        APPEND(block->member, block->count, member);
    } while (next_word(in) > 0);
    qsort(block->member, block->count, sizeof(Member), compare_groups);
    for (size_t u = 1; u < block->count; u++)
        if (block->member[u].group == block->member[u - 1].group)
            return fail_at(in->error, in->path, in->line,
                           "group %" PRId64 " is in this block twice", block->member[u].group);
    return true;
}

static bool read_line(ListReader *in, BlockList *list)
{
    size_t length = next_word(in);
    if (length == 0)
        return true;
    if (list->count == 0 && length == strlen("version") &&
        strncasecmp(in->at, "version", length) == 0)
        return read_version(in);
    APPEND(list->block, list->count, ((ListedBlock){.line = in->line}));
    return read_block(in, &list->block[list->count - 1]);
}

/* Groups count from 1, unless there is a group 0. */
static void renumber(BlockList *list)
{
    list->origin = 1;
    for (size_t i = 0; i < list->count; i++)
        list->origin = min(list->origin, list->block[i].member[0].group);
    for (size_t i = 0; i < list->count; i++) {
        for (size_t u = 0; u < list->block[i].count; u++) {
            list->block[i].member[u].group -= list->origin;
            list->groups = max(list->groups, list->block[i].member[u].group + 1);
        }
    }
}

bool block_list_parse(const char *text, const char *path, BlockList *list, Error *error)
{
    *list = (BlockList){0};
    for (ListReader in = {path, text, 1, error}; *in.at; in.line++) {
        if (!read_line(&in, list))
            return false;
        in.at += strcspn(in.at, "\n");
        in.at += *in.at == '\n';
    }
    if (list->count == 0)
        return fail_at(error, path, 1,
                       "there are no blocks; list the groups of each on a line of its own");
    renumber(list);
    block_list_place_diagonals(list);
    return true;
}

bool block_list_read(const char *path, BlockList *list, Error *error)
{
    Text text = {0};
    *list = (BlockList){0};
    bool ok = typed_read(path, LARGEST_FILE, &text, error) &&
              block_list_parse(text_string(&text), path, list, error);
    text_free(&text);
    return ok;
}

void block_list_free(BlockList *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->block[i].member);
    free(list->block);
    *list = (BlockList){0};
}
