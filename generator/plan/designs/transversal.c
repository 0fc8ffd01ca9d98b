#include "plan/designs/transversal.h"

#include "base/integer.h"

/* Past this, primes lie so close together that their powers add nothing. */
enum { LARGEST_FIELD = 4096 };

bool cyclic_exists(int64_t k, int64_t c)
{
    if (c < max(k - 1, 1))
        return false;
    for (uint32_t d = 2; d <= k - 2 && (int64_t)d * d <= c; d++)
        if ((uint32_t)c % d == 0)
            return false;
    return true;
}

bool transversal_exists(int64_t k, int64_t c)
{
    return cyclic_exists(k, c) || (c >= k - 1 && c <= LARGEST_FIELD && is_prime_power(c));
}

int64_t transversal_above(Existence *exists, int64_t k, int64_t c)
{
    for (c = max(c, k - 1); !exists(k, c);)
        c++;
    return c;
}

int64_t transversal_below(Existence *exists, int64_t k, int64_t c)
{
    for (; c >= k - 1; c--)
        if (exists(k, c))
            return c;
    return 0;
}

Design cyclic_design(int64_t k, int64_t c)
{
    return (Design){.kind = DESIGN_CYCLIC, .groups = k * c, .k = k, .c = c};
}

Design transversal_design(int64_t k, int64_t c)
{
    Design design = cyclic_design(k, c);
    if (c <= LARGEST_FIELD && !cyclic_exists(k, c) && is_prime_power(c))
        design.kind = DESIGN_FIELD;
    return design;
}

void transversal_finish(Design *design)
{
    if (design->kind == DESIGN_FIELD)
        design->field = field_create(design->c);
}

int64_t transversal_heavy_words(const Blocking *blocking, int64_t k, int64_t light, int64_t heavy)
{
    const int64_t b = light / (k - 1),
                  within_groups = (k - 1) * b * b + light % (k - 1) * (2 * b + 1);
    return blocking_block_words(blocking, (light * light - within_groups) / 2 + light * heavy,
                                light + heavy);
}

int64_t transversal_apex_words(const Blocking *blocking, int64_t zone, int64_t apex)
{
    return blocking_block_words(blocking, triangle(zone) + zone * apex, zone + apex);
}

/* The first light zone is the largest. */
static Streaming heavy_cost(const Design *design, int64_t rows, const Blocking *blocking)
{
    const int64_t c = design->c, light = rows - design->heavy - design->apex;
    const int64_t loaded = c * (light + design->heavy) + light + (design->k - 1) * design->apex;
    return (Streaming){
        blocking_streamed(blocking, loaded, design_blocks(design)),
        max(transversal_heavy_words(blocking, design->k, ceil_div(light, c),
                                    ceil_div(design->heavy, c)),
            transversal_apex_words(blocking, design_group_start(design, rows, c), design->apex))};
}

/* Every group lies in c blocks, and block (0, 0) takes the largest group of each zone. */
Streaming transversal_cost(const Design *design, int64_t rows, const Blocking *blocking)
{
    if (design->heavy)
        return heavy_cost(design, rows, blocking);
    return (Streaming){blocking_streamed(blocking, design->c * rows, design_blocks(design)),
                       blocking_groups_words(blocking, ceil_div(rows, design->c), design->k, 0)};
}
