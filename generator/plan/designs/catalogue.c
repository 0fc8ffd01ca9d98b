#include "plan/designs/catalogue.h"

#include "base/integer.h"
#include "base/memory.h"
#include "plan/designs/listed.h"

#include <stdlib.h>
#include <string.h>

static const char *const entries[] = {
#include "plan/designs/catalogue.inc"
};

size_t catalogue_size(void)
{
    return COUNT_OF(entries);
}

static bool are_all_smaller(const void *capacity, int64_t count)
{
    return strtod(entries[count - 1], NULL) < *(const double *)capacity;
}

size_t catalogue_find(double capacity)
{
    return (size_t)largest_passing(COUNT_OF(entries), are_all_smaller, &capacity);
}

double catalogue_loads(size_t index)
{
    return strtod(strchr(entries[index], ' '), NULL);
}

void catalogue_covering(size_t index, Covering *covering)
{
    covering_parse(entries[index], covering);
}

Design catalogue_design(Catalogue *catalogue, size_t index, StepPool *pool)
{
    if (!catalogue->list)
        *catalogue = (Catalogue){allocate(COUNT_OF(entries), sizeof(BlockList)),
                                 allocate(COUNT_OF(entries), sizeof(Design))};
    if (catalogue->list[index].count == 0) {
        Covering covering;
        catalogue_covering(index, &covering);
        catalogue->list[index] = covering_list(&covering, 0);
        catalogue->design[index] = listed_design(&catalogue->list[index], 0, pool);
    }
    return catalogue->design[index];
}

void catalogue_free(Catalogue *catalogue)
{
    for (size_t i = 0; catalogue->list && i < COUNT_OF(entries); i++)
        block_list_free(&catalogue->list[i]);
    free(catalogue->list);
    free(catalogue->design);
}
