/* A pattern's limits find the candidates, and their plans decide. */
#include "plan/ranks/nearby.h"

#include "plan/ranks/distribution.h"

Standing standing_of(const Plan *plan)
{
    const Distribution *distribution = plan->distribution;
    Wide busiest = 0;
    for (const RankCost *it = distribution->share; it < distribution->share + plan->problem.ranks;
         it++)
        busiest = it->multiply_adds > busiest ? it->multiply_adds : busiest;
    return (Standing){plan->problem.ranks, (double)distribution->total.sent,
                      busiest ? (double)distribution->total.multiply_adds / (double)busiest : 1};
}

static Standing in_the_limit(const Problem *problem, int64_t least_width)
{
    Pattern pattern = pattern_choose(problem, least_width);
    return (Standing){pattern.ranks, pattern.words, pattern.speed};
}

static double words_each(Standing it)
{
    return it.words / it.speed;
}

/* More ranks do better if they are faster, and send no more. Fewer do if nothing is lost, or if
 * each sends clearly less and they are not much slower. */
static bool does_better(Standing other, Standing own)
{
    const double not_much_slower = 0.7, clearly_less = 0.9, the_same = 1.01;
    const bool sends_no_more = other.words <= the_same * own.words;
    if (other.ranks > own.ranks)
        return other.speed > the_same * own.speed && sends_no_more;
    return (the_same * other.speed >= own.speed && sends_no_more) ||
           (other.speed >= not_much_slower * own.speed &&
            words_each(other) < clearly_less * words_each(own));
}

/* Idle ranks count against it. An empty standing loses to any. */
static Standing cheaper(Standing best, Standing other)
{
    return !best.ranks || words_each(other) * (double)other.ranks / other.speed <
                              words_each(best) * (double)best.ranks / best.speed
               ? other
               : best;
}

/* Or 0. `way` is 1 or -1. */
static int64_t candidate(Problem problem, int64_t way, int64_t least_width)
{
    const Standing own = in_the_limit(&problem, least_width);
    const int64_t reach = min(ceil_div(own.ranks, 3), 16 * square_root(own.ranks));
    Standing best = {0};
    for (int64_t distance = 1; distance <= reach; distance++) {
        problem.ranks = own.ranks + way * distance;
        if (problem.ranks < 2 || problem.ranks > MOST_RANKS)
            break;
        Standing it = in_the_limit(&problem, least_width);
        best = does_better(it, own) ? cheaper(best, it) : best;
    }
    return best.ranks;
}

/* Layers may not fit after all, so the best without them is tried next. */
static Standing best_one_way(const Plan *plan, int64_t way)
{
    const int64_t with_layers = candidate(plan->problem, way, 1),
                  without = candidate(plan->problem, way, MOST_RANKS);
    const int64_t tried[] = {with_layers, without == with_layers ? 0 : without};
    for (size_t i = 0; i < sizeof tried / sizeof *tried; i++) {
        Problem problem = plan->problem;
        problem.ranks = tried[i];
        Plan *other = tried[i] ? distribution_plan(&problem, &(Error){0}) : NULL;
        Standing it = other ? standing_of(other) : (Standing){0};
        plan_free(other);
        if (it.ranks && does_better(it, standing_of(plan)))
            return it;
    }
    return (Standing){0};
}

int nearby_better(const Plan *plan, Standing better[MOST_NEARBY])
{
    int count = 0;
    for (int64_t way = -1; way <= 1 && plan->distribution->total.sent > 0; way += 2) {
        better[count] = best_one_way(plan, way);
        count += better[count].ranks > 0;
    }
    return count;
}
