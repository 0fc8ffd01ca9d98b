#include "tg_distribution.h"

#include "tg_kernel.h"

#include <stdlib.h>

TG_SHARED bool tg_distribution_open(tg_distribution *distribution, int64_t most_slabs)
{
    const size_t slabs = (size_t)most_slabs + 1, ranks = (size_t)distribution->pattern.ranks;
    distribution->slabs = 0;
    distribution->slab = calloc(slabs, sizeof *distribution->slab);
    distribution->owner = calloc(slabs, sizeof *distribution->owner);
    distribution->receiver = calloc(ranks, sizeof *distribution->receiver);
    distribution->listed = calloc(ranks, sizeof *distribution->listed);
    return tg_pattern_open(&distribution->pattern) && distribution->slab && distribution->owner &&
           distribution->receiver && distribution->listed;
}

TG_SHARED void tg_distribution_close(tg_distribution *distribution)
{
    tg_pattern_close(&distribution->pattern);
    free(distribution->slab);
    free(distribution->owner);
    free(distribution->receiver);
    free(distribution->listed);
}

/* Whole repeats of the pattern load the ranks evenly, unless they would make the slabs thin. */
TG_SHARED int64_t tg_distribution_count(int64_t rows, int64_t side, int64_t unit, int64_t classes)
{
    int64_t slabs = tg_ceil_div(rows, side);
    if (2 * slabs > classes)
        slabs = tg_ceil_div(slabs, classes) * classes;
    return tg_min(slabs, tg_ceil_div(rows, unit));
}

TG_SHARED void tg_distribution_add(tg_distribution *distribution, int64_t first, int64_t rows,
                                   bool diagonal)
{
    const int64_t end = first + rows, units = tg_ceil_div(rows, distribution->unit),
                  slabs = tg_distribution_count(rows, distribution->side, distribution->unit,
                                                distribution->pattern.classes);
    const int32_t before = distribution->slabs, after = before + (int32_t)slabs;
    for (int64_t i = 0; i < slabs; i++) {
        int64_t count =
            tg_min((units / slabs + (i < units % slabs)) * distribution->unit, end - first);
        distribution->slab[distribution->slabs++] =
            (tg_slab){distribution->descending ? end - count - (first - (end - rows)) : first,
                      count, before, after, diagonal};
        first += count;
    }
}

TG_SHARED tg_slabs tg_distribution_earlier(const tg_distribution *distribution, int32_t i)
{
    const tg_slab *slab = &distribution->slab[i];
    return (tg_slabs){distribution->clipped && slab->group_first > 0 ? i - slab->group_first : 0,
                      slab->diagonal ? i + 1 : slab->group_first};
}

TG_SHARED tg_slabs tg_distribution_later(const tg_distribution *distribution, int32_t i)
{
    const tg_slab *slab = &distribution->slab[i];
    return (tg_slabs){slab->diagonal ? i + 1 : slab->group_last,
                      distribution->clipped && slab->group_first == 0 ? slab->group_last + i + 1
                                                                      : distribution->slabs};
}

/* A slab is read by the owner of its tile with a later one. How much later changes with each repeat
 * of the pattern, which spreads the reading over the ranks. */
TG_SHARED int32_t tg_distribution_source(const tg_distribution *distribution, int32_t i, int32_t k)
{
    if (tg_distribution_holds(distribution, i, k))
        return tg_pattern_owner(&distribution->pattern, i, k);
    const tg_slabs earlier = tg_distribution_earlier(distribution, i),
                   later = tg_distribution_later(distribution, i);
    const int32_t before = earlier.last - earlier.first,
                  other = (i + 1 + i / distribution->pattern.classes) %
                          (before + later.last - later.first);
    return tg_pattern_owner(&distribution->pattern, i,
                            other < before ? earlier.first + other : later.first + other - before);
}

TG_SHARED int32_t tg_distribution_survey(tg_distribution *distribution, int32_t i)
{
    const tg_slabs earlier = tg_distribution_earlier(distribution, i),
                   later = tg_distribution_later(distribution, i);
    const tg_slabs lacking[] = {
        {0, earlier.first}, {earlier.last, later.first}, {later.last, distribution->slabs}};
    int32_t receivers = 0;
    tg_pattern_row(&distribution->pattern, i, distribution->slabs, distribution->owner);
    for (const tg_slabs *it = lacking; it < lacking + sizeof lacking / sizeof *lacking; it++)
        for (int32_t j = it->first; j < it->last; j++)
            distribution->owner[j] = -1;
    for (int32_t j = distribution->slabs; j-- > 0;) {
        const int32_t rank = distribution->owner[j];
        if (rank < 0 || distribution->listed[rank])
            continue;
        distribution->receiver[receivers++] = (tg_receiver){rank, j > i ? i + 1 : j};
        distribution->listed[rank] = true;
    }
    for (int32_t t = 0; t < receivers; t++)
        distribution->listed[distribution->receiver[t].rank] = false;
    return receivers;
}
