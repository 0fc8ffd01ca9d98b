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
    return (Design){
        .kind = DESIGN_CYCLIC, .groups = k * c, .blocks = c * c, .k = k, .zones = k, .c = c};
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

int64_t transversal_block(const Design *design, int64_t block, Member *member)
{
    int64_t c = design->c, i = block / c, j = block % c;
    member[0] = (Member){.group = j};
    for (int64_t u = 1, step = 0; u < design->k; u++) {
        if (design->kind == DESIGN_CYCLIC) {
            member[u] = (Member){.group = u * c + (i + j * (u - 1)) % c};
        } else {
            member[u] = (Member){.group = u * c + field_add(&design->field, i, 1, step)};
            step = u == 1 ? j : field_times_x(&design->field, step);
        }
    }
    return design->k;
}

/* Every group lies in c blocks, and block (0, 0) takes the largest group of each zone. */
Streaming transversal_cost(const Design *design, int64_t rows, const Layout *layout)
{
    return (Streaming){design->c * rows,
                       layout_groups_words(layout, ceil_div(rows, design->c), design->k, 0)};
}
