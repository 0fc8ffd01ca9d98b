/* Reads the file of --blocks. */
#include "base/integer.h"
#include "base/memory.h"
#include "base/typed.h"
#include "problem/placement.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_SHOWN = 40 };

#define SEPARATORS " \t,;{}[]()\""

typedef struct {
    const char *path, *at;
    int64_t line, version;
    Error *error;
    int64_t *start; /* the sums of the sizes so far, from 0 */
    size_t starts;
    int64_t sizes_line;
    TileShare *share;
    size_t shares;
} ListReader;

/* Moves to the next word of the line, and returns its length: 0 at the line's end. */
static size_t next_word(ListReader *in)
{
    in->at += strspn(in->at, SEPARATORS);
    return strcspn(in->at, SEPARATORS "#\n");
}

static bool read_digits(ListReader *in, size_t length, const char *what, int64_t most,
                        int64_t *number)
{
    int shown = (int)min((int64_t)length, MOST_SHOWN);
    if (length == 0 || strspn(in->at, "0123456789") < length)
        return fail_at(in->error, in->path, in->line, "'%.*s' is not a %s number", shown, in->at,
                       what);
    *number = strtoll(in->at, NULL, 10);
    if (*number > most)
        return fail_at(in->error, in->path, in->line, "%s %.*s is past the limit of %" PRId64, what,
                       shown, in->at, most);
    in->at += length;
    return true;
}

static bool read_number(ListReader *in, const char *what, int64_t *number)
{
    return read_digits(in, next_word(in), what, MOST_LISTED_GROUPS, number);
}

/* Takes the next word if it is that one. */
static bool take_word(ListReader *in, const char *word)
{
    const size_t length = next_word(in);
    const bool found = length == strlen(word) && strncasecmp(in->at, word, length) == 0;
    in->at += found ? length : 0;
    return found;
}

static bool read_version(ListReader *in)
{
    if (!read_number(in, "version", &in->version))
        return false;
    if (in->version < 1 || in->version > BLOCK_LIST_VERSION)
        return fail_at(in->error, in->path, in->line,
                       "this trigen reads versions 1 and %d of the format, not %" PRId64,
                       BLOCK_LIST_VERSION, in->version);
    return next_word(in) == 0 ||
           fail_at(in->error, in->path, in->line, "nothing may follow the version");
}

static bool check_version_has(ListReader *in, const char *keyword)
{
    return in->version >= 2 || fail_at(in->error, in->path, in->line,
                                       "`%s` needs the line `version 2` at the start", keyword);
}

/* Adds a size, or a share, to `*sum`. */
static bool read_amount(ListReader *in, int64_t *sum)
{
    int64_t amount = 0;
    if (!read_digits(in, next_word(in), "whole", INT32_MAX, &amount))
        return false;
    *sum += amount;
    if (amount == 0)
        return fail_at(in->error, in->path, in->line, "a size or a share must be above zero");
    return *sum <= INT32_MAX ||
           fail_at(in->error, in->path, in->line, "these add up to more than %d", INT32_MAX);
}

static bool read_sizes(ListReader *in)
{
    if (in->starts == 0)
        APPEND(in->start, in->starts, 0);
    in->sizes_line = in->line;
    do {
        int64_t end = in->start[in->starts - 1];
        if (!read_amount(in, &end))
            return false;
        APPEND(in->start, in->starts, end);
    } while (next_word(in) > 0);
    return true;
}

/* BLOCK, or BLOCK:SHARE. */
static bool read_share(ListReader *in, TileShare *share)
{
    next_word(in);
    if (!read_digits(in, strcspn(in->at, SEPARATORS ":#\n"), "block", INT32_MAX, &share->block))
        return false;
    share->first = share->last;
    if (*in->at == ':') {
        in->at++;
        return read_amount(in, &share->last);
    }
    return (share->last++ == 0 && next_word(in) == 0) ||
           fail_at(in->error, in->path, in->line,
                   "each block of a cut tile needs its share, as in 2:70");
}

static bool read_tile(ListReader *in)
{
    int64_t a = 0, b = 0;
    if (!read_number(in, "group", &a) || !read_number(in, "group", &b))
        return false;
    if (!take_word(in, "in"))
        return fail_at(
            in->error, in->path, in->line,
            "a tile is placed as in `tile 3 1 in 2`, or cut as in `tile 3 1 in 2:70 5:30`");
    const size_t first = in->shares;
    TileShare share = {{max(a, b), min(a, b)}, .line = in->line};
    do {
        if (!read_share(in, &share))
            return false;
        APPEND(in->share, in->shares, share);
    } while (next_word(in) > 0);
    for (size_t i = first; i < in->shares; i++)
        in->share[i].whole = share.last;
    return true;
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
    if (next_word(in) == 0)
        return true;
    if (list->count == 0 && in->starts + in->shares == 0 && take_word(in, "version"))
        return read_version(in);
    if (take_word(in, "sizes"))
        return check_version_has(in, "sizes") && read_sizes(in);
    if (take_word(in, "tile"))
        return check_version_has(in, "tile") && read_tile(in);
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

static bool adopt_sizes(ListReader *in, BlockList *list)
{
    if (in->starts > 0 && (int64_t)in->starts - 1 != list->groups)
        return fail_at(in->error, in->path, in->sizes_line,
                       "there are %zu sizes, but the blocks have %" PRId64 " groups",
                       in->starts - 1, list->groups);
    for (int64_t group = (int64_t)in->starts; group <= list->groups; group++)
        APPEND(in->start, in->starts, group);
    list->start = in->start;
    in->start = NULL;
    return true;
}

/* Blocks are numbered from the same origin as groups. */
static bool renumber_share(ListReader *in, const BlockList *list, TileShare *share)
{
    const TileShare given = *share;
    share->tile = (GroupPair){given.tile.later - list->origin, given.tile.earlier - list->origin};
    share->block -= list->origin;
    if (share->block < 0 || share->block >= (int64_t)list->count)
        return fail_at(in->error, in->path, given.line,
                       "there is no block %" PRId64 ": they count from %" PRId64 " to %" PRId64,
                       given.block, list->origin, list->origin + (int64_t)list->count - 1);
    const ListedBlock *block = &list->block[share->block];
    const bool has_later = listed_block_member(block, share->tile.later);
    return (has_later && listed_block_member(block, share->tile.earlier)) ||
           fail_at(in->error, in->path, given.line,
                   "block %" PRId64 ", on line %" PRId64 ", lacks group %" PRId64, given.block,
                   block->line, has_later ? given.tile.earlier : given.tile.later);
}

static int compare_shares(const void *left, const void *right)
{
    const TileShare *a = left, *b = right;
    const int by_tile = group_pair_compare(&a->tile, &b->tile);
    const int64_t order = a->line != b->line ? a->line - b->line : a->block - b->block;
    return by_tile ? by_tile : (order > 0) - (order < 0);
}

static bool adopt_shares(ListReader *in, const BlockList *list)
{
    for (size_t i = 0; i < in->shares; i++)
        if (!renumber_share(in, list, &in->share[i]))
            return false;
    if (in->shares > 0)
        qsort(in->share, in->shares, sizeof *in->share, compare_shares);
    for (size_t i = 1; i < in->shares; i++) {
        const TileShare *share = &in->share[i], *before = share - 1;
        if (group_pair_compare(&share->tile, &before->tile) != 0)
            continue;
        if (share->line != before->line)
            return fail_at(in->error, in->path, share->line,
                           "line %" PRId64 " has placed this tile already", before->line);
        if (share->block == before->block)
            return fail_at(in->error, in->path, share->line,
                           "block %" PRId64 " is on this line twice", share->block + list->origin);
    }
    return true;
}

static bool place_tiles(ListReader *in, BlockList *list)
{
    if (in->version < 2) {
        block_list_place_diagonals(list);
        return true;
    }
    if (!adopt_sizes(in, list) || !adopt_shares(in, list))
        return false;
    const ListedBlock *excessive = block_list_place_tiles(list, in->share, in->shares, 0);
    return !excessive ||
           fail_at(
               in->error, in->path, excessive->line,
               "this block shares too many tiles with others: it may lack %d, and all together %d\n"
               "join some groups, or list fewer in each block",
               MOST_HOLES_IN_A_BLOCK, MOST_HOLES);
}

static bool read_list(ListReader *in, BlockList *list)
{
    for (; *in->at; in->line++) {
        if (!read_line(in, list))
            return false;
        in->at += strcspn(in->at, "\n");
        in->at += *in->at == '\n';
    }
    if (list->count == 0)
        return fail_at(in->error, in->path, 1,
                       "there are no blocks; list the groups of each on a line of its own");
    renumber(list);
    return place_tiles(in, list);
}

bool block_list_parse(const char *text, const char *path, BlockList *list, Error *error)
{
    ListReader in = {path, text, .line = 1, .version = 1, .error = error};
    *list = (BlockList){0};
    bool ok = read_list(&in, list);
    free(in.start);
    free(in.share);
    return ok;
}

bool block_list_read(const char *path, BlockList *list, Error *error)
{
    Text text = {0};
    *list = (BlockList){0};
    bool ok = typed_read(path, LARGEST_LIST_BYTES, &text, error) &&
              block_list_parse(text_string(&text), path, list, error);
    text_free(&text);
    return ok;
}
