#include "run/moments.h"

/* The variance of a genotype in a population that mates at random. With no founder's genotype to go
 * by, PLINK takes the alleles to be equally frequent. */
static Statistic for_relationships(const Moments *it)
{
    const double mean = it->count > 0 ? (it->origin * it->count + it->sum) / it->count : 1,
                 variance = mean * (1 - mean / 2);
    return (Statistic){.mean = mean, .factor = variance > 0 ? 1 / sqrt(variance) : 0};
}

bool moments_add_nothing(const Moments *it, const RunRequest *request)
{
    if (!it->has_origin)
        return true;
    if (request->relationships) {
        const Statistic statistic = for_relationships(it);
        return statistic.factor == 0 || (!it->varies && it->origin == statistic.mean);
    }
    return !it->varies && request->center;
}

bool moments_settle(const Moments *it, const RunRequest *request, int64_t length,
                    Statistic *statistic)
{
    const double mean = it->count > 0 ? it->sum / it->count : 0;
    const bool fills_zero = request->missing == MISSING_ZERO;
    if (request->relationships) {
        *statistic = for_relationships(it);
    } else if (!request->center) {
        *statistic = (Statistic){.factor = 1, .fill = fills_zero ? 0 : it->origin + mean};
    } else {
        *statistic = (Statistic){it->origin, mean,
                                 .factor = !request->scales ? 1
                                           : it->varies ? sqrt((double)(length - 1) / it->squares)
                                                        : 0};
        statistic->fill = fills_zero ? statistic_apply(statistic, 0) : 0;
    }
    return !request->scales || !it->varies ||
           (isnormal(it->squares) && isnormal(statistic->factor));
}
