#include "problem/covering.h"

#include "base/integer.h"
#include "base/memory.h"
#include "problem/placement.h"

#include <math.h>
#include <stdlib.h>

/* Three, seven and thirteen equal groups are exact on this scale. */
enum { SIZE_SCALE = 3 * 7 * 13 * 360 };

static int64_t scaled_size(const CoveringGroup *group)
{
    return max(llround(group->size * SIZE_SCALE), 1);
}

BlockList covering_list(const Covering *covering, double row_cost)
{
    BlockList list = {allocate((size_t)covering->blocks, sizeof(ListedBlock)),
                      (size_t)covering->blocks, covering->groups,
                      .start = allocate((size_t)covering->groups + 1, sizeof(int64_t))};
    for (int g = 0; g < covering->groups; g++) {
        list.start[g + 1] = list.start[g] + scaled_size(&covering->group[g]);
        for (BlockSet left = covering->group[g].blocks; left; left &= left - 1) {
            ListedBlock *block = &list.block[block_set_first(left)];
            APPEND(block->member, block->count, ((Member){.group = g}));
        }
    }
    if (block_list_place_tiles(&list, NULL, 0, row_cost))
        block_list_free(&list);
    return list;
}

void covering_write(const Covering *covering, Text *text)
{
    text_add(text, "%.5f %.4f", covering->capacity, covering->loads);
    for (const CoveringGroup *it = covering->group; it < covering->group + covering->groups; it++) {
        const uint64_t high = (uint64_t)(it->blocks >> 64);
        text_add(text, " %" PRId64 ":", scaled_size(it));
        if (high)
            text_add(text, "%" PRIx64, high);
        text_add(text, "%0*" PRIx64, high ? 16 : 1, (uint64_t)it->blocks);
    }
}

void covering_parse(const char *line, Covering *covering)
{
    char *at = NULL;
    covering->capacity = strtod(line, &at);
    covering->loads = strtod(at, &at);
    BlockSet all = 0;
    for (covering->groups = 0; *at == ' '; covering->groups++) {
        CoveringGroup *group = &covering->group[covering->groups];
        *group = (CoveringGroup){.size = (double)strtol(at, &at, 10) / SIZE_SCALE};
        for (at++; *at != ' ' && *at; at++)
            group->blocks = group->blocks << 4 | (uint8_t)(*at <= '9' ? *at - '0' : *at - 'a' + 10);
        all |= group->blocks;
    }
    covering->blocks = block_set_count(all);
}
