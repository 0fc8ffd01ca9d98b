#include "tune/race.h"

#include "base/memory.h"
#include "tg_kernel.h"

#include <stdlib.h>

static int compare_ratios(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

RaceResult race(TimedRun *time_once, void *context, size_t contenders, size_t rounds)
{
    const double least_gain = 1.01;
    double *ratio = allocate(contenders * rounds, sizeof *ratio);
    for (size_t round = 0; round < rounds; round++) {
        double reference = time_once(context, 0);
        for (size_t i = 1; i < contenders; i++)
            ratio[i * rounds + round] = time_once(context, i) / reference;
    }
    RaceResult result = {0, 1};
    for (size_t i = 1; i < contenders; i++) {
        double *own = ratio + i * rounds;
        qsort(own, rounds, sizeof *own, compare_ratios);
        if (own[rounds / 4] > 1 && own[rounds / 2] > least_gain && own[rounds / 2] > result.gain)
            result = (RaceResult){i, own[rounds / 2]};
    }
    free(ratio);
    return result;
}

void *words_create(Type type, size_t count)
{
    void *words = tg_workspace_allocate(count * (size_t)type_bytes(type));
    if (!words)
        die("out of memory");
    for (size_t i = 0; i < count; i++) {
        int value = (int)(i * 2654435761U >> 16 & 7) - 3;
        if (type == TYPE_F64)
            ((double *)words)[i] = value;
        else
            ((float *)words)[i] = (float)value;
    }
    return words;
}

double word_value(Type type, const void *words, size_t index)
{
    return type == TYPE_F64 ? ((const double *)words)[index] : ((const float *)words)[index];
}
