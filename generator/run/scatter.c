#include "run/scatter.h"

#include "base/integer.h"

/* The entries of one window are added in one read and one write. */
enum { WINDOW_BITS = 12, WINDOW = 1 << WINDOW_BITS, DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS };

static void sort_by_digit(const SparseEntry *from, SparseEntry *to, int64_t count, int shift)
{
    int64_t next[DIGITS + 1] = {0};
    for (int64_t i = 0; i < count; i++)
        next[(from[i].index >> shift) % DIGITS + 1]++;
    for (int digit = 0; digit < DIGITS; digit++)
        next[digit + 1] += next[digit];
    for (int64_t i = 0; i < count; i++)
        to[next[(from[i].index >> shift) % DIGITS]++] = from[i];
}

static bool is_sorted(const SparseEntry *entry, int64_t count)
{
    for (int64_t i = 1; i < count; i++)
        if (entry[i].index >> WINDOW_BITS < entry[i - 1].index >> WINDOW_BITS)
            return false;
    return true;
}

/* Returns how many entries lie in the first one's window, or 0 if the disk failed. */
static int64_t add_window(const Matrix *flat, tg_disk *disk, const SparseEntry *entry,
                          int64_t count)
{
    int64_t first = entry->index, last = first, taken = 0;
    for (; taken < count && entry[taken].index >> WINDOW_BITS == first >> WINDOW_BITS; taken++) {
        first = min(first, entry[taken].index);
        last = max(last, entry[taken].index);
    }
    double stored[WINDOW], value[WINDOW];
    tg_tile tile = matrix_tile(flat, 0, first, 1, last + 1 - first, stored);
    if (!disk_move(disk, false, tile))
        return 0;
    elements_widen(flat->element, stored, value, last + 1 - first);
    for (int64_t i = 0; i < taken; i++)
        value[entry[i].index - first] += entry[i].value;
    elements_narrow(flat->element, value, stored, last + 1 - first);
    return disk_move(disk, true, tile) ? taken : 0;
}

bool scatter(const Matrix *flat, tg_disk *disk, SparseEntry *entry, SparseEntry *spare,
             int64_t count)
{
    for (int shift = WINDOW_BITS; !is_sorted(entry, count); shift += DIGIT_BITS) {
        SparseEntry *sorted = spare;
        sort_by_digit(entry, sorted, count, shift);
        spare = entry;
        entry = sorted;
    }
    for (int64_t done = 0, taken = 0; done < count; done += taken) {
        taken = add_window(flat, disk, entry + done, count - done);
        if (taken == 0)
            return false;
    }
    return true;
}
