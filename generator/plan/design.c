#include "plan/design.h"

#include "base/integer.h"
#include "base/memory.h"
#include "plan/designs/listed.h"
#include "plan/designs/plane.h"
#include "plan/designs/transversal.h"

#include <stdlib.h>

static const struct {
    const char *name;
    int64_t (*block)(const Design *design, int64_t block, Member *member);
    Streaming (*cost)(const Design *design, int64_t rows, const Layout *layout);
} kinds[] = {
    [DESIGN_NONE] = {"none", NULL, NULL},
    [DESIGN_CYCLIC] = {"cyclic", transversal_block, transversal_cost},
    [DESIGN_FIELD] = {"field", transversal_block, transversal_cost},
    [DESIGN_PROJECTIVE] = {"projective", plane_block, plane_cost},
    [DESIGN_AFFINE] = {"affine", plane_block, plane_cost},
    [DESIGN_LISTED] = {"listed", listed_block, listed_cost},
};

const char *design_name(const Design *design)
{
    return kinds[design->kind].name;
}

int64_t design_block(const Design *design, int64_t block, Member *member)
{
    return kinds[design->kind].block(design, block, member);
}

Streaming design_cost(const Design *design, int64_t rows, const Layout *layout)
{
    return design->blocks ? kinds[design->kind].cost(design, rows, layout) : (Streaming){0};
}

int64_t design_group_start(const Design *design, int64_t rows, int64_t group)
{
    return group * (rows / design->groups) + min(group, rows % design->groups);
}

Streaming design_block_cost(const Design *design, int64_t rows, const Layout *layout, int64_t block)
{
    Member *member = allocate((size_t)design->k, sizeof *member);
    int64_t streamed = 0, resident = 0;
    for (int64_t u = 0, count = design_block(design, block, member); u < count; u++) {
        int64_t size = rows / design->groups + (member[u].group < rows % design->groups);
        resident += size * streamed + (member[u].diagonal ? triangle(size) : 0);
        streamed += size;
    }
    free(member);
    return (Streaming){streamed, layout_block_words(layout, resident, streamed)};
}
