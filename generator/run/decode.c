#include "run/decode.h"

#include "base/files.h"
#include "base/integer.h"
#include "base/memory.h"
#include "formats/genotypes.h"
#include "tg_request.h"

#include <errno.h>

/* Values are decoded so many at a time, on a worker's small stack. */
enum { RUN = 1024 };

/* Up to so many statistics are held in memory. */
enum { MOST_HELD = 1 << 15 };

/* To read across a shorter gap is cheaper than another system call. */
enum { LONGEST_GAP = 512 };

typedef struct {
    Matrix stored;
    Element element; /* that is made */
    int statistics;  /* a descriptor; or -1 for none */
    bool by_lines, holds_all;
    int error; /* errno, if those could not be read */
    Statistic held[];
} MatrixDecoder;

/* One transfer, with the statistics that were read last. */
typedef struct {
    const MatrixDecoder *decoder;
    tg_reader *reader;
    tg_transfer to;
    bool by_lines;
    int64_t first_series, last_series;
    Statistic *statistic;
} Decoding;

static Element stored_element(const Matrix *stored)
{
    return stored->coding == CODING_PLAIN ? stored->element : stored->packed;
}

static bool is_triangle(const Matrix *stored)
{
    return stored->coding == CODING_TRIANGLE || stored->coding == CODING_SYMMETRIC;
}

/* The byte in which a value starts. */
static int64_t offset_of(const Matrix *stored, int64_t line, int64_t position)
{
    const int64_t length = matrix_length(stored);
    if (stored->coding == CODING_GENOTYPES)
        return BED_HEADER_BYTES + line * bed_line_bytes(length) + position / 4;
    return stored->file.offset +
           ((is_triangle(stored) ? triangle(line) : line * length) + position) *
               stored_element(stored).bytes;
}

/* The position after the last that the transfer takes from that line of the file. */
static int64_t end_of(const Decoding *it, int64_t line)
{
    return is_triangle(&it->decoder->stored) ? min(it->to.area.right, line + 1) : it->to.area.right;
}

static int64_t offset_after(const Matrix *stored, int64_t line, int64_t end)
{
    return offset_of(stored, line, stored->coding == CODING_GENOTYPES ? end + 3 : end);
}

/* Whatever the transfer needs soon after these values is read with them. So are whole variants, if
 * they fit: the next transfers take other samples of the same ones. */
static const char *find_bytes(const Decoding *it, int64_t line, int64_t position, int64_t count)
{
    const Matrix *stored = &it->decoder->stored;
    const tg_area *area = &it->to.area;
    const int64_t from = offset_of(stored, line, position);
    const char *found =
        tg_reader_find(it->reader, from, offset_after(stored, line, position + count));
    if (found)
        return found;
    const int64_t first = offset_of(stored, area->top, 0),
                  last = offset_of(stored, area->bottom, 0);
    if (stored->coding == CODING_GENOTYPES && last - first <= TG_REQUEST_BYTES)
        return tg_reader_get(it->reader, first, last) + (from - first);
    int64_t end = offset_after(stored, line, end_of(it, line));
    while (++line < area->bottom && end - from < TG_REQUEST_BYTES &&
           offset_of(stored, line, area->left) - end <= LONGEST_GAP)
        end = offset_after(stored, line, end_of(it, line));
    return tg_reader_get(it->reader, from, min(end, from + TG_REQUEST_BYTES));
}

/* Those of `count` series from `first`; or null if the matrix is not standardised. */
static const Statistic *find_statistics(Decoding *it, int64_t first, int64_t count)
{
    const MatrixDecoder *decoder = it->decoder;
    if (decoder->statistics < 0 || decoder->holds_all)
        return decoder->holds_all ? decoder->held + first : NULL;
    if (first < it->first_series || first + count > it->last_series) {
        it->first_series = first;
        it->last_series = min(first + RUN, it->by_lines ? it->to.area.bottom : it->to.area.right);
        tg_reader_copy(it->reader, decoder->statistics, it->statistic,
                       first * (int64_t)sizeof(Statistic),
                       it->last_series * (int64_t)sizeof(Statistic));
    }
    return it->statistic + (first - it->first_series);
}

/* A variant has just four values, so those are standardised before they are looked up. */
static void read_values(Decoding *it, int64_t line, int64_t position, int64_t count, double *value)
{
    const Matrix *stored = &it->decoder->stored;
    const Statistic *statistic =
        it->by_lines ? find_statistics(it, line, 1) : find_statistics(it, position, count);
    const char *bytes = find_bytes(it, line, position, count);
    if (stored->coding == CODING_GENOTYPES) {
        double table[GENOTYPE_CODES];
        for (int code = 0; code < GENOTYPE_CODES; code++)
            table[code] = statistic && it->by_lines
                              ? statistic_apply(statistic, genotype_value[code])
                              : genotype_value[code];
        genotypes_decode(bytes, position % 4, count, table, value);
        if (it->by_lines)
            return;
    } else {
        elements_widen(stored_element(stored), bytes, value, count);
    }
    for (int64_t i = 0; statistic && i < count; i++)
        value[i] = statistic_apply(it->by_lines ? statistic : statistic + i, value[i]);
}

static char *place_of(const Decoding *it, int64_t line, int64_t position)
{
    const tg_transfer *to = &it->to;
    return to->data +
           ((line - to->area.top) * to->row_step + (position - to->area.left) * to->column_step) *
               it->decoder->element.bytes;
}

static void put_values(const Decoding *it, int64_t line, int64_t position, int64_t count,
                       const double *value)
{
    const tg_transfer *to = &it->to;
    const Element element = it->decoder->element;
    char *data = place_of(it, line, position);
    const int64_t together = to->column_step == 1 ? count : 1;
    for (int64_t i = 0; i < count; i += together)
        elements_narrow(element, value + i, data + i * to->column_step * element.bytes, together);
}

/* Does the part of the transfer that the file holds as it lies. */
static void decode_lines(Decoding it)
{
    double value[RUN];
    Statistic statistic[RUN];
    const bool is_in_place = it.to.column_step == 1 && element_is(it.decoder->element, TYPE_F64);
    it.statistic = statistic;
    for (int64_t line = it.to.area.top; line < it.to.area.bottom; line++) {
        for (int64_t position = it.to.area.left; position < end_of(&it, line); position += RUN) {
            const int64_t count = min(end_of(&it, line) - position, RUN);
            read_values(&it, line, position, count,
                        is_in_place ? (double *)place_of(&it, line, position) : value);
            if (!is_in_place)
                put_values(&it, line, position, count, value);
        }
    }
}

static void clear_beyond_diagonal(const Decoding *it)
{
    static const double zero[RUN];
    const tg_area area = it->to.area;
    for (int64_t line = area.top; line < area.bottom; line++)
        for (int64_t position = max(area.left, line + 1); position < area.right; position += RUN)
            put_values(it, line, position, min(area.right - position, RUN), zero);
}

static void decode(const void *context, const tg_transfer *to, tg_reader *reader)
{
    const MatrixDecoder *decoder = context;
    const tg_area area = to->area;
    const tg_transfer mirrored = {
        {area.left, area.right, area.top, area.bottom}, to->data, to->column_step, to->row_step};
    const Decoding it = {decoder, reader, *to, .by_lines = decoder->by_lines};
    if (decoder->error)
        tg_reader_fail(reader, decoder->error);
    if (decoder->stored.coding == CODING_SYMMETRIC)
        decode_lines((Decoding){decoder, reader, mirrored, .by_lines = !decoder->by_lines});
    else if (decoder->stored.coding == CODING_TRIANGLE)
        clear_beyond_diagonal(&it);
    decode_lines(it);
}

tg_disk_file decoder_open(const Matrix *matrix)
{
    const Matrix *stored = matrix_stored(matrix), *statistics = matrix->statistics;
    const size_t bytes = statistics && statistics->rows <= MOST_HELD
                             ? (size_t)statistics->rows * sizeof(Statistic)
                             : 0;
    MatrixDecoder *decoder = allocate(1, sizeof *decoder + bytes);
    *decoder =
        (MatrixDecoder){*stored, matrix->element, statistics ? statistics->file.descriptor : -1,
                        .by_lines = matrix->by_lines};
    decoder->holds_all = bytes > 0;
    decoder->error = descriptor_read(decoder->statistics, decoder->held, bytes, 0) ? 0 : errno;
    tg_disk_file file = matrix->file;
    file.descriptor = stored->file.descriptor;
    file.direct = stored->file.direct;
    file.throttle = stored->file.throttle;
    file.decode = decode;
    file.decoder = decoder;
    return file;
}
