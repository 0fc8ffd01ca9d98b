#include "plan/ranks/census.h"

#include "base/integer.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* The slabs of a window that only moves forward, summed for each rank and each kin. */
typedef struct {
    tg_slabs slabs;
    SlabSums *of_rank, *of_kin;
} SlabWindow;

/* A rank's last slab in the earlier window, and its last that is no kin of that. */
typedef struct {
    int32_t last, last_other;
} LastSlabs;

struct SlabCensus {
    const tg_distribution *round;
    int32_t classes;
    size_t *start;  /* in `rank`, of each class's, and then their end */
    int32_t *rank;  /* that own the tiles of a class with those that are not its kin */
    int32_t *kin;   /* of each slab */
    int64_t *place; /* likewise */
    SlabWindow earlier, later;
    LastSlabs *last;
    SlabHolder *holder;
    size_t holders;
    int32_t *listed; /* each rank's place among the holders, from 1 */
};

/* Classes that no slab has are left out. */
static void find_ranks(SlabCensus *it)
{
    const tg_pattern *pattern = &it->round->pattern;
    int32_t *owner = allocate((size_t)it->classes, sizeof *owner);
    size_t count = 0;
    for (int32_t a = 0; a < it->classes; a++) {
        tg_pattern_row(pattern, a, it->classes, owner);
        for (int32_t b = 0; b < it->classes; b++) {
            if (it->listed[owner[b]] == a + 1 ||
                tg_pattern_kin(pattern, a) == tg_pattern_kin(pattern, b))
                continue;
            it->listed[owner[b]] = a + 1;
            APPEND(it->rank, count, owner[b]);
        }
        it->start[a + 1] = count;
    }
    memset(it->listed, 0, (size_t)pattern->ranks * sizeof *it->listed);
    free(owner);
}

static SlabWindow window_create(size_t ranks, size_t classes)
{
    return (SlabWindow){.of_rank = allocate(ranks, sizeof(SlabSums)),
                        .of_kin = allocate(classes, sizeof(SlabSums))};
}

SlabCensus *census_create(const tg_distribution *round, int64_t most_slabs)
{
    const size_t ranks = (size_t)round->pattern.ranks, slabs = (size_t)most_slabs + 1,
                 classes = (size_t)min(round->pattern.classes, most_slabs);
    SlabCensus *it = allocate(1, sizeof *it);
    *it = (SlabCensus){round,
                       (int32_t)classes,
                       allocate(classes + 1, sizeof *it->start),
                       .kin = allocate(slabs, sizeof *it->kin),
                       .place = allocate(slabs, sizeof *it->place),
                       .earlier = window_create(ranks, classes),
                       .later = window_create(ranks, classes),
                       .last = allocate(ranks, sizeof *it->last),
                       .holder = allocate(ranks, sizeof *it->holder),
                       .listed = allocate(ranks, sizeof *it->listed)};
    find_ranks(it);
    for (int32_t i = 0; i < most_slabs; i++)
        it->kin[i] = tg_pattern_kin(&round->pattern, i % round->pattern.classes);
    return it;
}

void census_free(SlabCensus *it)
{
    void *owned[] = {it->start,
                     it->rank,
                     it->kin,
                     it->place,
                     it->earlier.of_rank,
                     it->earlier.of_kin,
                     it->later.of_rank,
                     it->later.of_kin,
                     it->last,
                     it->holder,
                     it->listed,
                     it};
    for (size_t i = 0; i < COUNT_OF(owned); i++)
        free(owned[i]);
}

static void window_clear(const SlabCensus *it, SlabWindow *window)
{
    window->slabs = (tg_slabs){0};
    memset(window->of_rank, 0, (size_t)it->round->pattern.ranks * sizeof(SlabSums));
    memset(window->of_kin, 0, (size_t)it->classes * sizeof(SlabSums));
}

void census_begin(SlabCensus *it)
{
    window_clear(it, &it->earlier);
    window_clear(it, &it->later);
    memset(it->last, -1, (size_t)it->round->pattern.ranks * sizeof *it->last);
    for (int32_t i = 0; i < it->round->slabs; i++)
        it->place[i + 1] = it->place[i] + it->round->slab[i].count;
}

int64_t census_place(const SlabCensus *it, int32_t i)
{
    return it->place[i];
}

static inline void sums_add(SlabSums *sums, SlabSums other, int64_t sign)
{
    sums->count += sign * other.count;
    sums->rows += sign * other.rows;
    sums->moment += sign * other.moment;
    sums->triangles += sign * other.triangles;
}

static SlabSums sums_of(const SlabCensus *it, int32_t j)
{
    const int64_t rows = it->round->slab[j].count;
    return (SlabSums){1, rows, rows * it->place[j], triangle(rows)};
}

static void window_add(SlabCensus *it, SlabWindow *window, int32_t j, int64_t sign)
{
    const SlabSums sums = sums_of(it, j);
    const int32_t own = j % it->round->pattern.classes;
    sums_add(&window->of_kin[it->kin[j]], sums, sign);
    for (size_t r = it->start[own]; r < it->start[own + 1]; r++) {
        LastSlabs *last = &it->last[it->rank[r]];
        sums_add(&window->of_rank[it->rank[r]], sums, sign);
        if (window == &it->earlier && sign > 0)
            *last = (LastSlabs){j, last->last >= 0 && it->kin[last->last] != it->kin[j]
                                       ? last->last
                                       : last->last_other};
    }
}

static void window_move(SlabCensus *it, SlabWindow *window, tg_slabs to)
{
    while (window->slabs.last < to.last)
        window_add(it, window, window->slabs.last++, 1);
    while (window->slabs.first < min(to.first, window->slabs.last))
        window_add(it, window, window->slabs.first++, -1);
}

static SlabHolder *find_holder(SlabCensus *it, int32_t rank, int32_t reach)
{
    if (!it->listed[rank]) {
        it->holder[it->holders++] = (SlabHolder){rank, .reach = reach};
        it->listed[rank] = (int32_t)it->holders;
    }
    SlabHolder *holder = &it->holder[it->listed[rank] - 1];
    holder->reach = (int32_t)max(holder->reach, reach);
    return holder;
}

static void take_others(SlabCensus *it, int32_t i)
{
    const int32_t own = i % it->round->pattern.classes, kin = it->kin[i];
    for (size_t r = it->start[own]; r < it->start[own + 1]; r++) {
        const int32_t rank = it->rank[r];
        const LastSlabs last = it->last[rank];
        SlabSums sums = it->earlier.of_rank[rank];
        sums_add(&sums, it->earlier.of_kin[kin], -1);
        if (it->later.of_rank[rank].count > it->later.of_kin[kin].count)
            find_holder(it, rank, i + 1)->earlier = sums;
        else if (sums.count > 0)
            find_holder(it, rank, it->kin[last.last] == kin ? last.last_other : last.last)
                ->earlier = sums;
    }
}

static void take_kin(SlabCensus *it, int32_t i, tg_slabs among)
{
    const tg_pattern *pattern = &it->round->pattern;
    for (int32_t base = among.first - among.first % pattern->classes; base < among.last;
         base += pattern->classes) {
        for (int32_t j = base + it->kin[i];
             j < min(base + pattern->classes, among.last) && it->kin[j] == it->kin[i]; j++) {
            if (j < among.first)
                continue;
            SlabHolder *holder =
                find_holder(it, tg_pattern_owner(pattern, i, j), j > i ? i + 1 : j);
            if (j < i)
                sums_add(&holder->earlier, sums_of(it, j), 1);
        }
    }
}

size_t census_take(SlabCensus *it, int32_t i, const SlabHolder **holder)
{
    const int32_t twin = tg_distribution_twin(it->round, i);
    const tg_slabs later = tg_distribution_later(it->round, i);
    tg_slabs earlier = tg_distribution_earlier(it->round, i);
    earlier.last -= twin == i;
    earlier.first += twin >= 0 && twin < i;
    window_move(it, &it->earlier, earlier);
    window_move(it, &it->later, later);
    it->holders = 0;
    take_others(it, i);
    take_kin(it, i, earlier);
    take_kin(it, i, later);
    if (twin >= 0)
        find_holder(it, tg_pattern_owner(&it->round->pattern, i, twin), twin)->has_triangle = true;
    for (size_t h = 0; h < it->holders; h++)
        it->listed[it->holder[h].rank] = 0;
    *holder = it->holder;
    return it->holders;
}
