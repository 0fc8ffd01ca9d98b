#include "run/statistics.h"

#include "base/files.h"
#include "base/integer.h"
#include "base/memory.h"
#include "formats/genotypes.h"
#include "run/moments.h"
#include "run/patches.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* There may be more series than memory, so they are taken a band at a time. */
enum { SERIES_IN_A_BAND = PATCH_WORDS };

typedef struct {
    const RunRequest *request;
    const Matrix *source, *statistics;
    Requirement requirement;
    bool by_lines;
    const IdList *samples, *variants; /* empty unless they set some entries aside */
    int64_t first, count;             /* the band */
    Moments *moments;
    Tally tally;
} StatisticsPass;

bool statistics_apply(const Job *job, const Problem *problem, int operand)
{
    const RunRequest *request = &job->request;
    return request->input[operand] &&
           problem->kernel->operand[operand].structure == STRUCTURE_GENERAL &&
           (request->missing || request->center || request->relationships);
}

bool statistics_are_of_rows(const Job *job, const Problem *problem)
{
    return job->request.relationships ? problem->transpose : job->request.center == CENTER_ROWS;
}

static const char *series_word(const StatisticsPass *pass)
{
    return pass->request->relationships                   ? "variant"
           : pass->by_lines != pass->source->column_major ? "row"
                                                          : "column";
}

static bool check_genotypes(const Patch *patch, Error *error)
{
    for (int64_t i = 0; i < patch->area.lines * patch->area.length; i++) {
        if (!(patch->value[i] < 0 || patch->value[i] > 2))
            continue;
        const Cell cell = patch_cell(patch, i);
        return fail(error, STATUS_USAGE,
                    "%s: row %" PRId64 ", column %" PRId64 " is %g, and a genotype is from 0 to 2\n"
                    "write a missing one as NA or NaN",
                    patch->matrix->path, cell.row + 1, cell.column + 1, patch->value[i]);
    }
    return true;
}

static bool add_patch(const Patch *patch, void *context, Error *error)
{
    const StatisticsPass *pass = context;
    const Area *at = &patch->area;
    const double *value = patch->value;
    for (int64_t line = at->line; line < at->line + at->lines; line++)
        for (int64_t x = at->position; x < at->position + at->length; x++)
            moments_add(&pass->moments[(pass->by_lines ? line : x) - pass->first], pass->request,
                        *value++, 1, !id_list_sets_aside(pass->samples, pass->by_lines ? x : line));
    return patch_check(patch, pass->requirement, error) &&
           (!pass->request->relationships || check_genotypes(patch, error));
}

static bool add_values(StatisticsPass *pass, Error *error)
{
    Area band = area_of(pass->source);
    *(pass->by_lines ? &band.line : &band.position) = pass->first;
    *(pass->by_lines ? &band.lines : &band.length) = pass->count;
    return patches_visit(pass->source, band, PART_ALL, add_patch, pass, error);
}

/* For genotypes_count: the samples that are counted, and then the others. The caller frees it. */
static char *make_masks(const StatisticsPass *pass, int64_t bytes)
{
    char *mask = allocate(2, (size_t)bytes);
    for (int64_t i = 0; i < pass->source->rows; i++) {
        char *byte = mask + id_list_sets_aside(pass->samples, i) * bytes + i / 4;
        *byte = (char)(*byte | 1 << i % 4 * 2);
    }
    return mask;
}

static void add_variant(const StatisticsPass *pass, const char *line, const char *mask,
                        int64_t mask_bytes, Moments *moments)
{
    for (int others = 0; others <= (pass->samples->set_aside_count > 0); others++) {
        int64_t count[GENOTYPE_CODES];
        genotypes_count(line, mask + others * mask_bytes, pass->source->rows, count);
        for (int code = 0; code < GENOTYPE_CODES; code++)
            if (count[code] > 0)
                moments_add(moments, pass->request, genotype_value[code], count[code], !others);
    }
}

/* A variant's four codes are counted where they lie, many at a time. */
static bool add_variants(const StatisticsPass *pass, Error *error)
{
    enum { CHUNK_BYTES = 1 << 20 };
    const Matrix *bed = pass->source;
    const int64_t line = bed_line_bytes(bed->rows), together = max(CHUNK_BYTES / max(line, 1), 1),
                  mask_bytes = round_up(line, 8);
    char *chunk = allocate((size_t)(together * line + 8), 1), *mask = make_masks(pass, mask_bytes);
    bool ok = true;
    for (int64_t done = 0; ok && done < pass->count; done += together) {
        const int64_t lines = min(together, pass->count - done);
        ok = descriptor_read(bed->file.descriptor, chunk, (size_t)(lines * line),
                             BED_HEADER_BYTES + (pass->first + done) * line) ||
             matrix_explain(bed, false, errno, error);
        for (int64_t y = 0; y < lines; y++)
            add_variant(pass, chunk + y * line, mask, mask_bytes, &pass->moments[done + y]);
        access_count(bed->access, false, lines * line);
        progress_add(&bed->access->progress, (double)(lines * bed->rows * bed->element.bytes));
    }
    free(chunk);
    free(mask);
    return ok;
}

/* Counting cannot say where a missing genotype is, and a refusal must. */
static bool add_band(StatisticsPass *pass, Error *error)
{
    memset(pass->moments, 0, (size_t)pass->count * sizeof *pass->moments);
    if (pass->source->coding != CODING_GENOTYPES || !pass->by_lines)
        return add_values(pass, error);
    if (!add_variants(pass, error))
        return false;
    for (int64_t i = 0; i < pass->count && pass->requirement.gaps != GAPS_FILLED; i++)
        if (pass->moments[i].missing > 0)
            return add_values(pass, error);
    return true;
}

static bool settle_series(StatisticsPass *pass, int64_t index, Statistic *statistic, Error *error)
{
    const Moments *moments = &pass->moments[index];
    if (id_list_sets_aside(pass->variants, pass->first + index))
        return true;
    pass->tally.filled += moments->missing;
    pass->tally.constant += moments_add_nothing(moments, pass->request);
    return moments_settle(moments, pass->request,
                          (pass->by_lines ? matrix_length : matrix_lines)(pass->source),
                          statistic) ||
           fail(error, STATUS_USAGE,
                "the variance of %s %" PRId64 " is beyond the range of f64\ngive it other units",
                series_word(pass), pass->first + index + 1);
}

static bool store_band(StatisticsPass *pass, Error *error)
{
    const int64_t size = sizeof(Statistic);
    Statistic *statistic = allocate((size_t)pass->count, sizeof *statistic);
    bool ok = true;
    for (int64_t i = 0; ok && i < pass->count; i++)
        ok = settle_series(pass, i, &statistic[i], error);
    ok = ok && (descriptor_write(pass->statistics->file.descriptor, statistic,
                                 (size_t)(pass->count * size), pass->first * size) ||
                matrix_explain(pass->statistics, true, errno, error));
    access_count(pass->statistics->access, true, pass->count * size);
    free(statistic);
    return ok;
}

/* Centring alone fills nothing, and leaves a constant series what it should be. */
static void report(const StatisticsPass *pass, const char *path, Tally *tally)
{
    const RunRequest *request = pass->request;
    const int64_t constant = pass->tally.constant;
    if (!request->missing && !request->scales && !request->relationships)
        return;
    *tally = (Tally){true, tally->filled + pass->tally.filled, tally->constant + constant};
    if (constant > 0)
        access_warn(pass->source->access,
                    "warning: %" PRId64 " %s%s of %s %s constant or empty%s, and add%s nothing",
                    constant, series_word(pass), plural(constant), path,
                    constant == 1 ? "is" : "are",
                    pass->samples->set_aside_count > 0 ? " among the founders" : "",
                    constant == 1 ? "s" : "");
}

bool pass_statistics(const Job *job, int operand, const Matrix *standardised,
                     Requirement requirement, Tally *tally, Error *error)
{
    static const IdList none;
    const Input *input = &job->input[operand];
    const IdList *samples = input_samples(input);
    const bool relates = job->request.relationships;
    StatisticsPass pass = {&job->request,
                           standardised->source,
                           standardised->statistics,
                           requirement,
                           standardised->by_lines,
                           relates && samples->set_aside_count < samples->count ? samples : &none,
                           relates ? &input->variants : &none,
                           .moments = allocate(SERIES_IN_A_BAND, sizeof(Moments))};
    bool ok = true;
    for (; ok && pass.first < pass.statistics->rows; pass.first += SERIES_IN_A_BAND) {
        pass.count = min(pass.statistics->rows - pass.first, SERIES_IN_A_BAND);
        ok = add_band(&pass, error) && store_band(&pass, error);
    }
    if (ok)
        report(&pass, input->matrix.path, tally);
    free(pass.moments);
    return ok;
}
