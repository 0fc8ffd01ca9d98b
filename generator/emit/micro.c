#include "emit/micro.h"

enum { CACHE_LINE = 64 };

Micro micro_describe(const Problem *problem, const Blocking *blocking, int64_t slivers)
{
    const Tuning *tuning = problem_tuning(problem);
    bool widest = slivers == blocking->across;
    return (Micro){.lanes = (int)blocking->lanes,
                   .lines = (int)blocking->lines,
                   .vectors = (int)(slivers * blocking->sliver / blocking->lanes),
                   .sliver = (int)blocking->sliver,
                   .unroll = widest ? (int)tuning->unroll : 1,
                   .prefetch =
                       widest && blocking->panel > 4 * tuning->prefetch ? (int)tuning->prefetch : 0,
                   .word_bytes = (int)type_bytes(problem->type),
                   .sliver_words = blocking->sliver * blocking->panel};
}

MicroOperation micro_load(const Micro *micro, int x, int term)
{
    int row = x * micro->lanes;
    return (MicroOperation){.kind = MICRO_LOAD,
                            .x = x,
                            .sliver = row / micro->sliver,
                            .offset = term * micro->sliver + row % micro->sliver};
}

void micro_write_term(const Micro *micro, int term, MicroWriter *write, void *context)
{
    int start = term * micro->sliver;
    if (micro->prefetch && start * micro->word_bytes % CACHE_LINE == 0)
        write(context, (MicroOperation){.kind = MICRO_PREFETCH,
                                        .offset = start + micro->prefetch * micro->sliver});
    for (int x = 0; x < micro->vectors; x++)
        write(context, micro_load(micro, x, term));
    for (int y = 0; y < micro->lines; y++)
        for (int x = 0; x < micro->vectors; x++)
            write(context,
                  (MicroOperation){.kind = MICRO_MULTIPLY, .y = y, .x = x, .offset = start + y});
}
