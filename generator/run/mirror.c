#include "run/mirror.h"

#include "base/integer.h"
#include "base/memory.h"
#include "tg_kernel.h"

#include <stdlib.h>
#include <string.h>

/* So many lines are turned at a time, over so many of their words. Each line gives one word to a
 * piece that is written, so the first sets the length of those. The stride keeps columns apart in
 * the cache. */
enum { BAND_LINES = 4096, BAND_WORDS = 32, STRIDE = BAND_LINES + 8 };

static uint64_t end_of(const tg_tile *line)
{
    return line->position + line->length;
}

/* The lines of a band share their start, or else their end, so each column of it has no gaps. */
static size_t band_size(const tg_tile *line, size_t lines)
{
    size_t count = 1;
    for (bool starts = true, ends = true; count < lines && count < BAND_LINES; count++) {
        const tg_tile *before = &line[count - 1], *next = &line[count];
        starts = starts && next->position == before->position && end_of(next) >= end_of(before);
        ends = ends && end_of(next) == end_of(before) && next->position >= before->position;
        if (next->line != before->line + 1 || !(starts || ends))
            break;
    }
    return count;
}

/* `word` is a constant, so that this inlines. */
static inline void copy_to_column(char *to, const char *from, int64_t count, size_t word)
{
    for (int64_t x = 0; x < count; x++)
        memcpy(to + (size_t)x * STRIDE * word, from + (size_t)x * word, word);
}

/* Each line lies far from the one before, so the processor does not see it coming. */
enum { LINES_AHEAD = 8, CACHE_LINE = 64 };

static void fetch_words(const tg_tile *line, int64_t left)
{
    const int64_t word = (int64_t)line->word_bytes, first = max(left - (int64_t)line->position, 0);
    const int64_t last = min(left + BAND_WORDS - (int64_t)line->position, (int64_t)line->length);
    for (int64_t byte = first * word; byte < last * word; byte += CACHE_LINE)
        __builtin_prefetch((const char *)line->data + byte);
}

/* Puts the words from `left` on of each line into a column of the buffer. */
static void turn(char *buffer, const tg_tile *line, size_t lines, int64_t left)
{
    const size_t word = line->word_bytes;
    for (size_t y = 0; y < lines; y++) {
        if (y + LINES_AHEAD < lines)
            fetch_words(&line[y + LINES_AHEAD], left);
        const int64_t position = (int64_t)line[y].position, first = max(left, position),
                      count = min(left + BAND_WORDS, (int64_t)end_of(&line[y])) - first;
        if (count <= 0)
            continue;
        char *to = buffer + ((size_t)(first - left) * STRIDE + y) * word;
        const char *from = (const char *)line[y].data + (size_t)(first - position) * word;
        if (word == sizeof(double))
            copy_to_column(to, from, count, sizeof(double));
        else
            copy_to_column(to, from, count, sizeof(float));
    }
}

/* Smaller pieces of a file are not worth a writeback of their own. */
enum { LEAST_SETTLED_WORDS = 1 << 20 };

/* Counts words that have reached a line, and tells the disk of long runs of complete lines. */
static void count_words(MirrorStore *mirror, uint64_t line, size_t words)
{
    mirror->written[line] += (int32_t)words;
    if (words == 0 || mirror->written[line] < mirror->side)
        return;
    if ((int64_t)line != mirror->settled_bottom)
        mirror->settled_top = (int64_t)line;
    mirror->settled_bottom = (int64_t)line + 1;
    if ((mirror->settled_bottom - mirror->settled_top) * mirror->side >= LEAST_SETTLED_WORDS) {
        tg_disk_settle(mirror->disk, mirror->settled_top, mirror->settled_bottom);
        mirror->settled_top = mirror->settled_bottom;
    }
}

/* The words that the band has at one position, as a line. The one on the diagonal is left out. */
static tg_tile turned_line(const tg_tile *line, size_t lines, uint64_t position, char *turned)
{
    size_t first = 0, last = lines;
    while (first < last && (end_of(&line[first]) <= position || line[first].line == position))
        first++;
    while (first < last && (line[last - 1].position > position || line[last - 1].line == position))
        last--;
    return (tg_tile){.line = position,
                     .position = line->line + first,
                     .lines = 1,
                     .length = last - first,
                     .data = turned + first * line->word_bytes,
                     .stride = STRIDE,
                     .word_bytes = line->word_bytes};
}

static int mirror_band(MirrorStore *mirror, const tg_tile *line, size_t lines)
{
    const uint64_t end = end_of(&line[lines - 1]);
    int status = 0;
    for (uint64_t left = line->position; left < end && status == 0; left += BAND_WORDS) {
        const size_t count = (size_t)min(BAND_WORDS, (int64_t)(end - left));
        tg_tile turned[BAND_WORDS];
        turn(mirror->buffer, line, lines, (int64_t)left);
        for (size_t x = 0; x < count && status == 0; x++) {
            turned[x] =
                turned_line(line, lines, left + x, mirror->buffer + x * STRIDE * line->word_bytes);
            status = mirror->plain.write(mirror->plain.user, &turned[x]);
        }
        status |= tg_wait(&mirror->plain);
        for (size_t x = 0; x < count && status == 0; x++)
            count_words(mirror, turned[x].line, turned[x].length);
    }
    return status;
}

static int mirror_read(void *user, const tg_tile *tile)
{
    const MirrorStore *mirror = user;
    return mirror->plain.read(mirror->plain.user, tile);
}

static int mirror_write(void *user, const tg_tile *tile)
{
    MirrorStore *mirror = user;
    for (size_t y = 0; y < tile->lines; y++) {
        tg_tile line = *tile;
        line.line += y;
        line.data = (char *)tile->data + y * tile->stride * tile->word_bytes;
        APPEND(mirror->line, mirror->lines, line);
    }
    return mirror->plain.write(mirror->plain.user, tile);
}

/* The kernel keeps its words until this returns. */
static int mirror_wait(void *user)
{
    MirrorStore *mirror = user;
    int status = tg_wait(&mirror->plain);
    size_t bytes = 0;
    for (size_t y = 0; y < mirror->lines; y++) {
        const tg_tile *line = &mirror->line[y];
        count_words(mirror, line->line, line->length);
        bytes += line->length * line->word_bytes;
    }
    for (size_t first = 0, count; first < mirror->lines && status == 0; first += count) {
        count = band_size(mirror->line + first, mirror->lines - first);
        status = mirror_band(mirror, mirror->line + first, count);
    }
    if (bytes >= TG_DISK_LARGE_BYTES)
        tg_disk_settle(mirror->disk, 0, mirror->side);
    free(mirror->line);
    mirror->line = NULL;
    mirror->lines = 0;
    return status;
}

tg_store mirror_store_open(MirrorStore *mirror, tg_disk *disk, int64_t side)
{
    *mirror =
        (MirrorStore){disk, tg_disk_store(disk), side, allocate((size_t)side, sizeof(int32_t)),
                      .buffer = allocate((size_t)BAND_WORDS * STRIDE, sizeof(double))};
    return (tg_store){
        .read = mirror_read, .write = mirror_write, .wait = mirror_wait, .user = mirror};
}

void mirror_store_close(MirrorStore *mirror)
{
    free(mirror->written);
    free(mirror->line);
    free(mirror->buffer);
}
