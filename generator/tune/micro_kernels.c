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
} MicroCandidate;

/* As in the generated code, the rows of a task pass by the slivers of one register tile. */
typedef struct {
    const Problem *problem;
    MicroCandidate *candidate;
    size_t count;
    int64_t rows, depth;
    char *panel;
    double tile[LARGEST_TILE_WORDS];
} MicroBenchmark;

static size_t word_index(const Micro *micro, int64_t row, int64_t p)
{
    return (size_t)(row / micro->sliver * micro->sliver_words + p * micro->sliver +
                    row % micro->sliver);
}

static const char *row_address(const MicroBenchmark *benchmark, const Micro *micro, int64_t row)
{
    return benchmark->panel + word_index(micro, row, 0) * (size_t)micro->word_bytes;
}

static double time_once(void *context, size_t index)
{
    MicroBenchmark *benchmark = context;
    const MicroCandidate *candidate = &benchmark->candidate[index];
    const Micro *micro = &candidate->micro;
    int64_t width = micro->vectors * micro->lanes, products = 0;
    double start = seconds_now();
    for (int64_t sweep = 0; sweep < SWEEPS; sweep++)
        for (int64_t row = 0; row < benchmark->rows;
             row += micro->lines, products += micro->lines * width)
            candidate->kernel(benchmark->depth, row_address(benchmark, micro, row),
                              row_address(benchmark, micro, sweep * width), benchmark->tile);
    return (double)products / (seconds_now() - start);
}

static bool computes_the_sums(MicroBenchmark *benchmark, const MicroCandidate *candidate)
{
    const Micro *micro = &candidate->micro;
    Type type = benchmark->problem->type;
    memset(benchmark->tile, 0, sizeof benchmark->tile);
    candidate->kernel(benchmark->depth, benchmark->panel,
                      row_address(benchmark, micro, micro->sliver), benchmark->tile);
    for (int i = 0, width = micro->vectors * micro->lanes; i < micro->lines * width; i++) {
        double sum = 0;
        for (int64_t p = 0; p < benchmark->depth; p++)
            sum +=
                word_value(type, benchmark->panel, word_index(micro, i / width, p)) *
                word_value(type, benchmark->panel, word_index(micro, micro->sliver + i % width, p));
        if (word_value(type, benchmark->tile, (size_t)i) != sum)
            return false;
    }
    return true;
}

/* Leaves out a tile that the blocking would turn into another. */
static bool add_candidate(Jit *jit, MicroBenchmark *benchmark, Tuning tuning, Error *error)
{
    Tuning pair[2];
    Problem problem = problem_tuned(benchmark->problem, &tuning, pair);
    Blocking blocking = blocking_near(&problem, benchmark->depth);
    blocking.panel = benchmark->depth;
    MicroCandidate candidate = {tuning, micro_describe(&problem, &blocking, blocking.across), NULL};
    if (candidate.micro.vectors != tuning.vectors)
        return true;
    candidate.kernel = jit_compile(jit, &candidate.micro, error);
    if (!candidate.kernel)
        return false;
    APPEND(benchmark->candidate, benchmark->count, candidate);
    return computes_the_sums(benchmark, &candidate) ||
           fail(error, STATUS_SYSTEM, "a micro-kernel from LLVM gives wrong sums");
}

/* Tiles that use less than half of the registers cannot hide the latency of their sums. */
static bool add_candidates(Jit *jit, MicroBenchmark *benchmark, Tuning tuning, Error *error)
{
    int registers = benchmark->problem->target->registers;
    bool ok = add_candidate(jit, benchmark, tuning, error);
    for (tuning.lines = 2; tuning.lines <= 16; tuning.lines *= 2) {
        for (tuning.vectors = 1; tuning.vectors <= 8; tuning.vectors++) {
            int64_t sums = tuning.lines * tuning.vectors;
            bool fits = 2 * sums >= registers && sums + tuning.vectors < registers;
            for (tuning.unroll = 1; fits && tuning.unroll <= 8; tuning.unroll *= 2)
                for (tuning.prefetch = 0; ok && tuning.prefetch <= 32; tuning.prefetch += 16)
                    ok = add_candidate(jit, benchmark, tuning, error);
        }
    }
    return ok;
}

bool tune_micro_kernel(Jit *jit, const Problem *problem, Tuning *tuning, Error *error)
{
    MicroBenchmark benchmark = {.problem = problem,
                                .depth = tuning->panel_bytes / type_bytes(problem->type)};
    benchmark.rows = tuning->inner_bytes / tuning->panel_bytes;
    benchmark.panel =
        words_create(problem->type, (size_t)((benchmark.rows + SWEEPS * 8 * 16) * benchmark.depth));
    bool ok = add_candidates(jit, &benchmark, *tuning, error);
    if (ok && benchmark.count > 0)
        *tuning =
            benchmark.candidate[race(time_once, &benchmark, benchmark.count, ROUNDS).winner].tuning;
    tg_workspace_free(benchmark.panel);
    free(benchmark.candidate);
    return ok;
}
