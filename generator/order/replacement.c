#include "order/replacement.h"

#include "base/memory.h"

#include <stdlib.h>

/* A word in fast memory, and the step that next uses it. */
typedef struct {
    int32_t next, word;
} Claim;

/* The heap keeps outdated claims too. They are for past steps, so they never reach its top. */
typedef struct {
    Claim *heap;
    size_t count;
    bool *resident, *dirty;
    int64_t room;
    Traffic traffic;
} Memory;

static void push(Memory *memory, Claim claim)
{
    size_t at = memory->count++;
    for (; at > 0 && memory->heap[(at - 1) / 2].next < claim.next; at = (at - 1) / 2)
        memory->heap[at] = memory->heap[(at - 1) / 2];
    memory->heap[at] = claim;
}

static Claim pop(Memory *memory)
{
    Claim *heap = memory->heap, top = heap[0], last = heap[--memory->count];
    size_t at = 0;
    for (size_t child = 1; child < memory->count; at = child, child = 2 * at + 1) {
        child += child + 1 < memory->count && heap[child + 1].next > heap[child].next;
        if (heap[child].next <= last.next)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return top;
}

static void evict(Memory *memory, int32_t word)
{
    memory->traffic.stores += memory->dirty[word];
    memory->resident[word] = memory->dirty[word] = false;
    memory->room++;
}

static void run_step(Memory *memory, const Touch *step, const int32_t *next)
{
    for (int i = 0; i < step->count; i++) {
        if (memory->resident[step->word[i]])
            continue;
        if (memory->room == 0)
            evict(memory, pop(memory).word);
        memory->resident[step->word[i]] = true;
        memory->room--;
        memory->traffic.loads += i > 0 || !step->overwrites;
    }
    memory->dirty[step->word[0]] = true;
    for (int i = 0; i < step->count; i++)
        push(memory, (Claim){next[i], step->word[i]});
}

/* For each operand of each step, the next step that uses it. The caller frees them. */
static int32_t *next_uses(const Touch *step, size_t steps, size_t words)
{
    int32_t *next = allocate(steps * MOST_TOUCHED, sizeof *next),
            *use = allocate(words, sizeof *use);
    for (size_t s = steps; s-- > 0;) {
        for (int i = 0; i < step[s].count; i++) {
            int32_t word = step[s].word[i];
            next[s * MOST_TOUCHED + (size_t)i] = use[word] ? use[word] : INT32_MAX;
            use[word] = (int32_t)s;
        }
    }
    free(use);
    return next;
}

Traffic replacement_count(const Touch *step, size_t steps, size_t words, int64_t budget)
{
    int32_t *next = next_uses(step, steps, words);
    Memory memory = {.heap = allocate(steps * MOST_TOUCHED, sizeof(Claim)),
                     .resident = allocate(words, sizeof(bool)),
                     .dirty = allocate(words, sizeof(bool)),
                     .room = budget,
                     .traffic.counted = true};
    for (size_t s = 0; s < steps; s++)
        run_step(&memory, &step[s], next + s * MOST_TOUCHED);
    for (size_t word = 0; word < words; word++)
        memory.traffic.stores += memory.dirty[word];
    free(next);
    free(memory.heap);
    free(memory.resident);
    free(memory.dirty);
    return memory.traffic;
}
