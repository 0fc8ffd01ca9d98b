#include "tune/tune.h"

#include "base/clock.h"
#include "base/integer.h"
#include "base/memory.h"
#include "tg_kernel.h"
#include "tune/race.h"

#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 41, SWEEPS = 4, LARGEST_TILE_WORDS = 32 * 16 };

typedef struct {
    Tuning tuning;
    Micro micro;
    MicroKernel *kernel;
} Candidate;

/* As in the generated code, the rows of a task pass by the slivers of one register tile. */
typedef struct {
    const Problem *problem;
    Candidate *candidate;
    size_t count;
    int64_t rows, depth;
    char *panel;
    double tile[LARGEST_TILE_WORDS];
} Track;

static size_t word_index(const Micro *micro, int64_t row, int64_t p)
{
    return (size_t)(row / micro->sliver * micro->sliver_words + p * micro->sliver +
                    row % micro->sliver);
}

static const char *row_address(const Track *track, const Micro *micro, int64_t row)
{
    return track->panel + word_index(micro, row, 0) * (size_t)micro->word_bytes;
}

static double lap(void *context, size_t index)
{
    Track *track = context;
    const Candidate *candidate = &track->candidate[index];
    const Micro *micro = &candidate->micro;
    int64_t width = micro->vectors * micro->lanes, products = 0;
    double start = seconds_now();
    for (int64_t sweep = 0; sweep < SWEEPS; sweep++)
        for (int64_t row = 0; row < track->rows;
             row += micro->lines, products += micro->lines * width)
            candidate->kernel(track->depth, row_address(track, micro, row),
                              row_address(track, micro, sweep * width), track->tile);
    return (double)products / (seconds_now() - start);
}

static bool computes_the_sums(Track *track, const Candidate *candidate)
{
    const Micro *micro = &candidate->micro;
    Type type = track->problem->type;
    memset(track->tile, 0, sizeof track->tile);
    candidate->kernel(track->depth, track->panel, row_address(track, micro, micro->sliver),
                      track->tile);
    for (int i = 0, width = micro->vectors * micro->lanes; i < micro->lines * width; i++) {
        double sum = 0;
        for (int64_t p = 0; p < track->depth; p++)
            sum += word_value(type, track->panel, word_index(micro, i / width, p)) *
                   word_value(type, track->panel, word_index(micro, micro->sliver + i % width, p));
        if (word_value(type, track->tile, (size_t)i) != sum)
            return false;
    }
    return true;
}

/* Leaves out a tile that the layout would turn into another. */
static bool add_candidate(Jit *jit, Track *track, Tuning tuning, Error *error)
{
    Tuning pair[2];
    Problem problem = problem_tuned(track->problem, &tuning, pair);
    Layout layout = layout_near(&problem, track->depth);
    layout.panel = track->depth;
    Candidate candidate = {tuning, micro_describe(&problem, &layout, layout.across), NULL};
    if (candidate.micro.vectors != tuning.vectors)
        return true;
    candidate.kernel = jit_compile(jit, &candidate.micro, error);
    if (!candidate.kernel)
        return false;
    APPEND(track->candidate, track->count, candidate);
    return computes_the_sums(track, &candidate) ||
           fail(error, STATUS_SYSTEM, "a micro-kernel from LLVM gives wrong sums");
}

/* Tiles that use less than half of the registers cannot hide the latency of their sums. */
static bool add_candidates(Jit *jit, Track *track, Tuning tuning, Error *error)
{
    int registers = track->problem->target->registers;
    bool ok = add_candidate(jit, track, tuning, error);
    for (tuning.lines = 2; tuning.lines <= 16; tuning.lines *= 2) {
        for (tuning.vectors = 1; tuning.vectors <= 8; tuning.vectors++) {
            int64_t sums = tuning.lines * tuning.vectors;
            bool fits = 2 * sums >= registers && sums + tuning.vectors < registers;
            for (tuning.unroll = 1; fits && tuning.unroll <= 8; tuning.unroll *= 2)
                for (tuning.prefetch = 0; ok && tuning.prefetch <= 32; tuning.prefetch += 16)
                    ok = add_candidate(jit, track, tuning, error);
        }
    }
    return ok;
}

bool tune_micro_kernel(Jit *jit, const Problem *problem, Tuning *tuning, Error *error)
{
    Track track = {.problem = problem, .depth = tuning->panel_bytes / type_bytes(problem->type)};
    track.rows = tuning->inner_bytes / tuning->panel_bytes;
    track.panel =
        words_create(problem->type, (size_t)((track.rows + SWEEPS * 8 * 16) * track.depth));
    bool ok = add_candidates(jit, &track, *tuning, error);
    if (ok && track.count > 0)
        *tuning = track.candidate[race(lap, &track, track.count, ROUNDS).winner].tuning;
    tg_workspace_free(track.panel);
    free(track.candidate);
    return ok;
}
