/* A plane sends each row about √P times, but there is one only for some P. Pairs send it about
 * √(2P) times, and keep any number of ranks busy. */
#include "plan/pattern.h"

#include "base/integer.h"
#include "plan/designs/plane.h"

/* In units of the tiles between two classes, those within one are a half. */
static Pattern pairs_for(int64_t ranks)
{
    int64_t r = (1 + square_root(1 + 8 * ranks)) / 2;
    int64_t apart = min(2 * (ranks - r * (r - 1) / 2), r);
    double busiest = 1 + (double)min(r - apart, 2) / (double)(2 * (r - 1));
    return (Pattern){TG_PAIRS,
                     r,
                     ranks,
                     r,
                     (double)(r - 2) + (double)apart / (double)r,
                     (double)(r * r) / 2 / busiest};
}

Design pattern_design(const Pattern *pattern)
{
    return plane_design(pattern->family == TG_AFFINE ? DESIGN_AFFINE : DESIGN_PROJECTIVE,
                        pattern->order);
}

/* The largest that fits; or one of no speed. */
static Pattern plane_for(int64_t ranks)
{
    int64_t c = square_root(ranks);
    while (c >= 2 && (c * c + c > ranks || !is_prime_power(c)))
        c--;
    if (c < 2)
        return (Pattern){0};
    Pattern pattern = {c * c + c == ranks ? TG_AFFINE : TG_PROJECTIVE, c, ranks,
                       .sends = (double)c};
    pattern.classes = pattern_design(&pattern).groups;
    pattern.speed = (double)pattern_design(&pattern).blocks;
    return pattern;
}

/* Less traffic is worth a few idle ranks. */
Pattern pattern_choose(int64_t ranks)
{
    const double slowdown_allowed = 1.1;
    Pattern pairs = pairs_for(ranks), plane = plane_for(ranks);
    return plane.speed * slowdown_allowed >= pairs.speed ? plane : pairs;
}

const char *pattern_name(const Pattern *pattern)
{
    if (pattern->family == TG_PAIRS)
        return "pairs";
    Design design = pattern_design(pattern);
    return design_name(&design);
}

/* Fewer ranks do better if they send less, or are as fast. More do if they are faster and send no
 * more. */
static bool does_better(const Pattern *other, const Pattern *own)
{
    if (other->ranks < own->ranks)
        return other->speed >= own->speed || (own->family == TG_PAIRS && other->sends < own->sends);
    return other->speed > own->speed && other->sends <= own->sends;
}

int pattern_better(const Pattern *pattern, Pattern better[MOST_BETTER])
{
    const int64_t own = pattern->ranks;
    int count = 0;
    for (int64_t way = -1; way <= 1; way += 2) {
        for (int64_t ranks = own + way;
             3 * ranks >= 2 * own && 2 * ranks <= 3 * own && ranks <= MOST_RANKS; ranks += way) {
            Pattern other = plane_for(ranks);
            if (other.speed == (double)ranks && does_better(&other, pattern)) {
                better[count++] = other;
                break;
            }
        }
    }
    return count;
}
