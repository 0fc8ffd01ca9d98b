/* Places the diagonal tiles of a list of blocks, as a matching of groups to blocks. A block's load
 * counts half tiles: two for each pair of its groups, and one for each diagonal tile. */
#include "problem/block_list.h"

#include "base/integer.h"
#include "base/memory.h"

#include <stdlib.h>

typedef struct {
    size_t block;
    Member *member;
} Seat;

typedef struct {
    Seat *seat;
    size_t count;
} Seats;

typedef struct {
    BlockList *list;
    Seats *seats;            /* by group */
    int64_t *load, *visited; /* by block */
    int64_t limit, visit;
} Matching;

static bool seat_group(Matching *matching, int64_t group);

/* Makes room in a full block, by moving one of its diagonal tiles elsewhere. */
static bool make_room(Matching *matching, size_t index)
{
    const ListedBlock *block = &matching->list->block[index];
    matching->visited[index] = matching->visit;
    for (Member *member = block->member; member < block->member + block->count; member++) {
        if (member->diagonal && seat_group(matching, member->group)) {
            member->diagonal = false;
            matching->load[index]--;
            return true;
        }
    }
    return false;
}

static bool seat_group(Matching *matching, int64_t group)
{
    const Seats *seats = &matching->seats[group];
    for (int moving = 0; moving < 2; moving++) {
        for (const Seat *seat = seats->seat; seat < seats->seat + seats->count; seat++) {
            if (matching->visited[seat->block] == matching->visit)
                continue;
            if (moving ? make_room(matching, seat->block)
                       : matching->load[seat->block] < matching->limit) {
                seat->member->diagonal = true;
                matching->load[seat->block]++;
                return true;
            }
        }
    }
    return false;
}

static void find_seats(Matching *matching)
{
    for (size_t i = 0; i < matching->list->count; i++) {
        const ListedBlock *block = &matching->list->block[i];
        matching->load[i] = (int64_t)(block->count * (block->count - 1));
        matching->limit = max(matching->limit, matching->load[i]);
        for (size_t u = 0; u < block->count; u++) {
            Seats *seats = &matching->seats[block->member[u].group];
            APPEND(seats->seat, seats->count, ((Seat){i, &block->member[u]}));
        }
    }
}

void block_list_place_diagonals(BlockList *list)
{
    Matching matching = {.list = list,
                         .seats = allocate((size_t)list->groups, sizeof(Seats)),
                         .load = allocate(list->count, sizeof(int64_t)),
                         .visited = allocate(list->count, sizeof(int64_t))};
    find_seats(&matching);
    for (int64_t group = 0; group < list->groups; group++)
        for (matching.visit++; matching.seats[group].count && !seat_group(&matching, group);
             matching.visit++)
            matching.limit++;
    for (int64_t group = 0; group < list->groups; group++)
        free(matching.seats[group].seat);
    free(matching.seats);
    free(matching.load);
    free(matching.visited);
}
