#include "search/anneal.h"

#include "base/random.h"
#include "plan/designs/singer.h"
#include "search/moves.h"

#include <math.h>

enum { FIRST_STEPS = 20, MORE_STEPS = 40, LAST_STEPS = 300 };

/* To make up for too little capacity would cost loads in about this proportion. */
#define PENALTY 2.0

static double merit(const Covering *covering, Goal goal)
{
    return covering->loads * (1 + PENALTY * fmax(goal.capacity / covering->capacity - 1, 0));
}

static double fit(Annealer *annealer, Priced *priced, Goal goal, int steps)
{
    annealer->work += sizes_fit(priced, goal, steps);
    moves_tidy(priced);
    annealer->note(annealer->context, &priced->covering);
    return merit(&priced->covering, goal);
}

static void change(Annealer *annealer, Priced *priced, Goal goal)
{
    enum { MOST_SPLITS = 16 };
    do
        moves_change(priced, &annealer->random);
    while (random_below(&annealer->random, 2) == 0);
    for (int i = 0; i < MOST_SPLITS && priced->covering.blocks < goal.capacity; i++)
        moves_split_block(priced, &annealer->random);
}

/* Most changes are plainly bad after a few steps, and get no more. */
static bool is_below(Annealer *annealer, Priced *priced, Goal goal, double limit)
{
    const double margin = 0.15;
    if (fit(annealer, priced, goal, FIRST_STEPS) > limit + margin)
        return false;
    if (fit(annealer, priced, goal, MORE_STEPS) > limit + margin / 6)
        return false;
    return fit(annealer, priced, goal, MORE_STEPS) < limit;
}

void anneal(Annealer *annealer, const Covering *start, Goal goal, int moves)
{
    const double hottest = 0.1;
    Priced now = {.covering = *start};
    for (int b = 0; b < start->blocks; b++)
        now.price[b] = 1 / sqrt(goal.capacity);
    fit(annealer, &now, goal, LAST_STEPS);
    for (int move = 0; move < moves; move++) {
        const double temperature = hottest * (moves - move) / moves / sqrt(goal.capacity);
        Priced next = now;
        change(annealer, &next, goal);
        if (is_below(annealer, &next, goal,
                     merit(&now.covering, goal) -
                         temperature * log(random_fraction(&annealer->random))))
            now = next;
    }
    fit(annealer, &now, goal, LAST_STEPS);
}

void anneal_plane(int order, Covering *covering)
{
    const int points = order * order + order + 1;
    Planes planes = {0};
    const int32_t *line = order > 1 ? planes_line(&planes, order) : (const int32_t[]){0, 1};
    *covering = (Covering){points, points, .loads = order + 1, .capacity = points};
    for (int point = 0; point < points; point++) {
        covering->group[point].size = 1.0 / points;
        for (int u = 0; u <= order; u++)
            covering->group[point].blocks |= block_set_of((point + line[u]) % points);
    }
    planes_free(&planes);
}
