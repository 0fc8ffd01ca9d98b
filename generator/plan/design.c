#include "plan/design.h"

#include "base/integer.h"
#include "base/memory.h"

#include <stdlib.h>

#include "schedule/design.h.in"

const char *design_name(const Design *design)
{
    static const char *const names[] = {"none",       "cyclic", "field",
                                        "projective", "affine", "listed"};
    return names[design->kind];
}

/* As the generated code holds it. */
static struct design as_generated(const Design *design)
{
    static const enum family families[] = {[DESIGN_CYCLIC] = CYCLIC,
                                           [DESIGN_FIELD] = FIELD,
                                           [DESIGN_PROJECTIVE] = PROJECTIVE,
                                           [DESIGN_AFFINE] = AFFINE,
                                           [DESIGN_LISTED] = LISTED};
    return (struct design){.k = (int32_t)design->k,
                           .c = (int32_t)design->c,
                           .family = families[design->kind],
                           .reduction = (int32_t)design->field.reduction,
                           .table = design->table};
}

int64_t design_blocks(const Design *design)
{
    const struct design generated = as_generated(design);
    return count_blocks(&generated);
}

int64_t design_zones(const Design *design)
{
    const struct design generated = as_generated(design);
    return count_zones(&generated);
}

static void add_member(void *context, int64_t group, bool diagonal)
{
    Member **end = context;
    *(*end)++ = (Member){group, diagonal};
}

int64_t design_block(const Design *design, int64_t block, Member *member)
{
    const struct design generated = as_generated(design);
    Member *end = member;
    visit_groups(&generated, block, add_member, &end);
    return end - member;
}

int64_t design_group_start(const Design *design, int64_t rows, int64_t group)
{
    return group_start(rows, design->groups, group);
}

Streaming design_block_cost(const Design *design, int64_t rows, const Blocking *blocking,
                            int64_t block)
{
    Member *member = allocate((size_t)design->k, sizeof *member);
    int64_t held = 0, resident = 0;
    for (int64_t u = 0, count = design_block(design, block, member); u < count; u++) {
        int64_t size = design_group_start(design, rows, member[u].group + 1) -
                       design_group_start(design, rows, member[u].group);
        resident += size * held + (member[u].diagonal ? triangle(size) : 0);
        held += size;
    }
    free(member);
    return (Streaming){blocking_streamed(blocking, held, held > 0),
                       blocking_block_words(blocking, resident, held)};
}
