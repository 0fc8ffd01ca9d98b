/* Makes the catalogue: for each number of loads, the covering of the greatest capacity that
 * annealing finds. It starts from the planes alone, and counts its work in place of time, so each
 * run writes the same file. */
#include "base/files.h"
#include "base/integer.h"
#include "base/memory.h"
#include "base/progress.h"
#include "base/random.h"
#include "plan/designs/field.h"
#include "search/anneal.h"

#include <math.h>
#include <stdlib.h>

/* Between n loads and n + 1 there are FINENESS/n entries, so they differ by a like proportion. */
enum { MOST_LOADS = 12, FINENESS = 150, MOST_ENTRIES = 4 * FINENESS };

typedef struct {
    Covering entry[MOST_ENTRIES]; /* by rising loads; one with no groups is empty */
} Front;

static int entry_for(double loads)
{
    int index = 0, whole = 1;
    for (; whole + 1 < loads; whole++)
        index += FINENESS / whole;
    const int parts = FINENESS / whole;
    return index + (int)ceil((loads - whole) * parts - 1e-6);
}

static void note(void *context, const Covering *covering)
{
    Covering *entry = ((Front *)context)->entry;
    const int index = entry_for(covering->loads);
    if (covering->loads > MOST_LOADS || covering->capacity <= entry[index].capacity)
        return;
    for (int fewer = 0; fewer < index; fewer++)
        if (entry[fewer].capacity >= covering->capacity)
            return;
    entry[index] = *covering;
    for (int more = index + 1; more < MOST_ENTRIES; more++)
        if (entry[more].capacity <= covering->capacity)
            entry[more].capacity = entry[more].groups = 0;
}

/* The nearest entry at or past `index`, in that direction; or else the last. */
static const Covering *nearest(const Front *front, int index, int direction)
{
    for (index = (int)max(index, 0); index < MOST_ENTRIES; index += direction)
        if (front->entry[index].groups > 0)
            return &front->entry[index];
    return nearest(front, MOST_ENTRIES - 1, -1);
}

/* Aims at a place on the front, from an entry that is near it more often than not. */
static void improve(Annealer *annealer, const Front *front)
{
    uint64_t *random = &annealer->random;
    const int moves = 40;
    const int index = 1 + (int)random_below(random, entry_for(MOST_LOADS));
    const double low = nearest(front, index - 1, -1)->capacity,
                 high = fmax(nearest(front, index + 1, 1)->capacity, 1.01 * low);
    const int reach = (int)pow(40, random_fraction(random)) - 1;
    const int direction = random_below(random, 2) ? 1 : -1;
    const Covering *start = nearest(front, index + direction * reach, direction);
    const Goal goal = {.capacity = low + (high - low) * 1.2 * random_fraction(random)};
    if (goal.capacity < 0.95 * MOST_COVERING_BLOCKS)
        anneal(annealer, start, goal, random_below(random, 3) ? moves : 0);
}

int main(int argc, char **argv)
{
    if (argc != 2)
        die("usage: trigen-catalogue FILE");
    const double work = 7e10;
    Front *front = allocate(1, sizeof *front);
    Annealer annealer = {.random = 1, .note = note, .context = front};
    for (int order = 0; order * order + order < MOST_COVERING_BLOCKS; order++) {
        Covering plane;
        anneal_plane(order < 2 || is_prime_power(order) ? order : 0, &plane);
        note(front, &plane);
    }
    Progress progress = progress_on(stderr);
    progress_begin(&progress, "searching", work, "tile");
    while ((double)annealer.work < work) {
        const int64_t before = annealer.work;
        improve(&annealer, front);
        progress_add(&progress, (double)(annealer.work - before));
    }
    progress_clear(&progress);
    Text text = {0};
    text_add(&text,
             "/* Made by `cmake --build build --target catalogue`. See covering_write. */\n");
    for (int index = 1; index < MOST_ENTRIES; index++) {
        if (front->entry[index].groups == 0)
            continue;
        text_add(&text, "\"");
        covering_write(&front->entry[index], &text);
        text_add(&text, "\",\n");
    }
    Error error = {0};
    if (!file_write(argv[1], text_string(&text), &error))
        die("%s", error.message);
    text_free(&text);
    free(front);
    return 0;
}
