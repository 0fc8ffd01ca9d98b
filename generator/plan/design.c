#include "plan/design.h"

#include "base/integer.h"

Design design_cyclic(int64_t k, int64_t c)
{
    return (Design){
        .kind = DESIGN_CYCLIC, .groups = k * c, .blocks = c * c, .k = k, .zones = k, .c = c};
}

bool design_cyclic_is_valid(int64_t k, int64_t c)
{
    if (c < max(k - 1, 1))
        return false;
    for (int64_t d = 2; d <= k - 2 && d * d <= c; d++)
        if (c % d == 0)
            return false;
    return true;
}

int64_t design_cyclic_above(int64_t k, int64_t c)
{
    for (c = max(c, k - 1); !design_cyclic_is_valid(k, c);)
        c++;
    return c;
}

int64_t design_cyclic_below(int64_t k, int64_t c)
{
    for (; c >= k - 1; c--)
        if (design_cyclic_is_valid(k, c))
            return c;
    return 0;
}

int64_t design_member(const Design *design, int64_t block, int64_t zone)
{
    int64_t c = design->c, i = block / c, j = block % c;
    return zone * c + (zone == 0 ? j : (i + j * (zone - 1)) % c);
}

Streaming design_cost(const Design *design, int64_t rows, const Layout *layout)
{
    if (design->kind == DESIGN_NONE)
        return (Streaming){0};
    /* Every group lies in c blocks, and block (0, 0) takes the largest group of each zone. */
    return (Streaming){design->c * rows,
                       layout_groups_words(layout, ceil_div(rows, design->c), design->k)};
}
