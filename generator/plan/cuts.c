#include "plan/cuts.h"

#include "base/memory.h"

#include <stdlib.h>

void cuts_add(Cuts *cuts, int64_t at)
{
    if (cuts->count == 0 || at > cuts->at[cuts->count - 1])
        APPEND(cuts->at, cuts->count, at);
}

Cuts cuts_near(const Cuts *chosen, int64_t reach, int64_t spacing)
{
    Cuts cuts = {0};
    cuts_add(&cuts, 0);
    for (size_t i = 1; i + 1 < chosen->count; i++)
        for (int64_t step = -reach; step <= reach; step++)
            if (step <= 0 || chosen->at[i] + step * spacing < chosen->at[i + 1])
                cuts_add(&cuts, chosen->at[i] + step * spacing);
    cuts_add(&cuts, chosen->at[chosen->count - 1]);
    return cuts;
}

void cuts_retrace(const Cuts *cuts, const size_t *before, size_t first, size_t last, Cuts *chosen)
{
    size_t *path = allocate(cuts->count, sizeof *path), length = 0;
    for (size_t i = last; i > first; i = before[i])
        path[length++] = i;
    cuts_add(chosen, cuts->at[first]);
    while (length > 0)
        cuts_add(chosen, cuts->at[path[--length]]);
    free(path);
}
