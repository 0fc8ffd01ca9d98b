#include "tg_deal.h"

#include "tg_kernel.h"

#include <stdlib.h>

TG_SHARED bool tg_deal_open(tg_deal *deal, int64_t most_slabs)
{
    const size_t slabs = (size_t)most_slabs + 1, ranks = (size_t)deal->pattern.ranks;
    deal->slabs = 0;
    deal->slab = calloc(slabs, sizeof *deal->slab);
    deal->owner = calloc(slabs, sizeof *deal->owner);
    deal->taker = calloc(ranks, sizeof *deal->taker);
    deal->listed = calloc(ranks, sizeof *deal->listed);
    return tg_pattern_open(&deal->pattern) && deal->slab && deal->owner && deal->taker &&
           deal->listed;
}

TG_SHARED void tg_deal_close(tg_deal *deal)
{
    tg_pattern_close(&deal->pattern);
    free(deal->slab);
    free(deal->owner);
    free(deal->taker);
    free(deal->listed);
}

/* Whole repeats of the pattern load the ranks evenly, unless they would make the slabs thin. */
TG_SHARED int64_t tg_deal_count(int64_t rows, int64_t side, int64_t unit, int64_t classes)
{
    int64_t slabs = tg_ceil_div(rows, side);
    if (2 * slabs > classes)
        slabs = tg_ceil_div(slabs, classes) * classes;
    return tg_min(slabs, tg_ceil_div(rows, unit));
}

TG_SHARED void tg_deal_add(tg_deal *deal, int64_t first, int64_t rows, bool diagonal)
{
    const int64_t end = first + rows, units = tg_ceil_div(rows, deal->unit),
                  slabs = tg_deal_count(rows, deal->side, deal->unit, deal->pattern.classes);
    const int32_t before = deal->slabs, after = before + (int32_t)slabs;
    for (int64_t i = 0; i < slabs; i++) {
        int64_t count = tg_min((units / slabs + (i < units % slabs)) * deal->unit, end - first);
        deal->slab[deal->slabs++] = (tg_slab){first, count, before, after, diagonal};
        first += count;
    }
}

/* A slab is read by the owner of its tile with a later one. How much later changes with each repeat
 * of the pattern, which spreads the reading over the ranks. */
TG_SHARED int32_t tg_deal_source(const tg_deal *deal, int32_t i, int32_t k)
{
    const tg_slab *slab = &deal->slab[i];
    if (tg_deal_holds(deal, i, k))
        return tg_pattern_owner(&deal->pattern, i, k);
    const int32_t lacking = slab->diagonal ? 0 : slab->group_last - slab->group_first,
                  other = (i + 1 + i / deal->pattern.classes) % (deal->slabs - lacking);
    return tg_pattern_owner(&deal->pattern, i, other < slab->group_first ? other : other + lacking);
}

TG_SHARED int32_t tg_deal_survey(tg_deal *deal, int32_t i)
{
    const tg_slab *slab = &deal->slab[i];
    int32_t takers = 0;
    tg_pattern_row(&deal->pattern, i, deal->slabs, deal->owner);
    for (int32_t j = slab->group_first; j < slab->group_last && !slab->diagonal; j++)
        deal->owner[j] = -1;
    for (int32_t j = deal->slabs; j-- > 0;) {
        const int32_t rank = deal->owner[j];
        if (rank < 0 || deal->listed[rank])
            continue;
        deal->taker[takers++] = (tg_taker){rank, j > i ? i + 1 : j};
        deal->listed[rank] = true;
    }
    for (int32_t t = 0; t < takers; t++)
        deal->listed[deal->taker[t].rank] = false;
    return takers;
}
