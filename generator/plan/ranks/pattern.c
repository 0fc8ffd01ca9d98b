/* A plane sends each row about √P times, but there is one only for some P. Pairs send it about
 * √(2P) times, and keep any number of ranks busy. */
#include "plan/ranks/pattern.h"

#include "kernels/operands.h"
#include "plan/designs/plane.h"

#include <math.h>

bool pattern_is_plane(const Pattern *pattern)
{
    return pattern->family == TG_PROJECTIVE || pattern->family == TG_AFFINE;
}

Design pattern_design(const Pattern *pattern)
{
    return plane_design(pattern->family == TG_AFFINE ? DESIGN_AFFINE : DESIGN_PROJECTIVE,
                        pattern->order);
}

const char *pattern_name(const Pattern *pattern)
{
    if (!pattern_is_plane(pattern))
        return pattern->family == TG_PAIRS ? "pairs" : "pencil";
    Design design = pattern_design(pattern);
    return design_name(&design);
}

/* In units of the tiles between two classes, those within one are a half. */
static Pattern pairs_for(int64_t ranks)
{
    int64_t r = (1 + square_root(1 + 8 * ranks)) / 2;
    int64_t apart = min(2 * (ranks - triangle(r - 1)), r);
    double busiest = 1 + (double)min(r - apart, 2) / (double)(2 * (r - 1));
    return (Pattern){.family = TG_PAIRS,
                     .order = r,
                     .classes = r,
                     .blocks = ranks,
                     .sends = (double)(r - 2) + (double)apart / (double)r,
                     .speed = (double)(r * r) / 2 / busiest};
}

/* These two give the largest that fits, or one of no speed. */
static Pattern plane_for(int64_t ranks)
{
    int64_t c = square_root(ranks);
    while (c >= 2 && (c * c + c > ranks || !is_prime_power(c)))
        c--;
    if (c < 2)
        return (Pattern){0};
    Pattern pattern = {
        .family = c * c + c == ranks ? TG_AFFINE : TG_PROJECTIVE, .order = c, .sends = (double)c};
    const Design design = pattern_design(&pattern);
    pattern.classes = design.groups;
    pattern.blocks = design_blocks(&design);
    pattern.speed = (double)pattern.blocks;
    return pattern;
}

/* The hub is sent twice and the rim once. Of 12.5 units, a rank with the hub has 2 + 1/2 + 2/3. */
static Pattern pencil_for(int64_t ranks)
{
    const int64_t classes = TG_PENCIL_HUB + TG_PENCIL_RIM, blocks = TG_PENCIL_RIM + 1;
    if (ranks < blocks)
        return (Pattern){0};
    return (Pattern){.family = TG_PENCIL,
                     .classes = classes,
                     .blocks = blocks,
                     .sends = 1 + (double)TG_PENCIL_HUB / (double)classes,
                     .speed = 12.5 / (19.0 / 6)};
}

/* Layers reorder the sums, and each holds the whole triangle. */
static int64_t layers_for(const Problem *problem, int64_t width)
{
    bool allowed = problem->kernel->scales && !problem->exact_order && !problem->any_m &&
                   problem_is_unforced(problem) && triangle(problem->n) / width <= problem->budget;
    return allowed ? max(min(problem->ranks / width, problem_depth(problem)), 1) : 1;
}

static Pattern in_layers(const Problem *problem, Pattern pattern, int64_t layers)
{
    const int64_t depth = max(problem_depth(problem), 1);
    const double words = (double)triangle(problem->n);
    pattern.ranks = problem->ranks;
    pattern.layers = layers;
    pattern.words =
        pattern.sends *
            (kernel_has_m(problem->kernel)
                 ? (double)problem->n * (double)max(problem->kernel->scales ? depth : problem->m, 1)
                 : words) +
        (double)(layers - 1) * words;
    pattern.speed *= (double)depth / (double)ceil_div(depth, layers);
    return pattern;
}

/* Of those that are fast enough, the one that sends least. Widths fall through each number of
 * layers that the ranks can form. */
static Pattern least_sending(const Problem *problem, int64_t least_width, double least_speed,
                             double *fastest)
{
    static Pattern (*const families[])(int64_t ranks) = {plane_for, pencil_for, pairs_for};
    const int64_t ranks = problem->ranks;
    Pattern best = {.words = INFINITY};
    for (int64_t width = ranks; width == ranks || width >= max(least_width, 1);
         width = ranks / (ranks / width + 1)) {
        const int64_t layers = layers_for(problem, width);
        if (width < ranks && layers == 1)
            break;
        for (size_t i = 0; i < sizeof families / sizeof *families; i++) {
            Pattern it = in_layers(problem, families[i](width), layers);
            *fastest = fmax(*fastest, it.speed);
            best = it.speed >= least_speed && it.words < best.words ? it : best;
        }
    }
    return best;
}

/* Less traffic is worth a few idle ranks. */
Pattern pattern_choose(const Problem *problem, int64_t least_width)
{
    const double slowdown_allowed = 1.1;
    double fastest = 0;
    least_sending(problem, least_width, INFINITY, &fastest);
    return least_sending(problem, least_width, fastest / slowdown_allowed, &fastest);
}
