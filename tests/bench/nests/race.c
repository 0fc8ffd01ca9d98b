/* Times one nest of two libraries that tests/rewrite/rig.py made, and prints the second's time over
 * the first's for each size on its input. The matrices are identities, which every kernel keeps
 * within range however often it runs.
 *
 * usage: race NAME BYTES_OF_A_WORD HAS_POINTERS BEFORE.so AFTER.so */
#include "base/clock.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

enum { ARRAYS = 5, MATRICES = 3, ROUNDS = 15 };

typedef void Nest(int n, int m, int ld, double alpha, double beta, void **array, long *seen);

typedef struct {
    int n, m, ld;
    void *block[ARRAYS + MATRICES], *array[ARRAYS];
} Problem;

static void *allocate(size_t count, size_t size)
{
    void *block = calloc(count, size);
    if (!block)
        abort();
    return block;
}

static Problem problem_create(int n, int m, size_t word, int has_pointers)
{
    Problem it = {.n = n, .m = m, .ld = (n > m ? n : m) + 3};
    const size_t ld = (size_t)it.ld;
    for (int a = 0; a < ARRAYS; a++) {
        char *words = it.array[a] = it.block[a] = allocate(ld * ld, word);
        for (size_t i = 0; i < ld; i++) {
            void *one = words + (a < MATRICES ? i * ld + i : i) * word;
            if (word == sizeof(float))
                *(float *)one = 1;
            else
                *(double *)one = 1;
        }
        if (a >= MATRICES || !has_pointers)
            continue;
        char **row = it.array[a] = it.block[ARRAYS + a] = allocate(ld, sizeof *row);
        for (size_t i = 0; i < ld; i++)
            row[i] = words + i * ld * word;
    }
    return it;
}

static double time_calls(Nest *nest, Problem *it, long calls)
{
    long seen[8];
    const double start = seconds_now();
    for (long call = 0; call < calls; call++)
        nest(it->n, it->m, it->ld, 1, 1, it->array, seen);
    return seconds_now() - start;
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median_ratio(Nest *const nest[2], Problem *it)
{
    double ratio[ROUNDS];
    long calls = 1;
    while (time_calls(nest[0], it, calls) < 1e-4)
        calls *= 2;
    for (int round = 0; round < ROUNDS; round++) {
        const double before = time_calls(nest[0], it, calls);
        ratio[round] = time_calls(nest[1], it, calls) / before;
    }
    qsort(ratio, ROUNDS, sizeof *ratio, compare);
    return ratio[ROUNDS / 2];
}

int main(int argc, char **argv)
{
    Nest *nest[2] = {0};
    for (int i = 0; argc == 6 && i < 2; i++)
        *(void **)&nest[i] = dlsym(dlopen(argv[4 + i], RTLD_NOW), argv[1]);
    if (!nest[0] || !nest[1])
        return EXIT_FAILURE;
    for (char line[64], *rest = NULL; fgets(line, sizeof line, stdin);) {
        const int n = (int)strtol(line, &rest, 10), m = (int)strtol(rest, NULL, 10);
        Problem it = problem_create(n, m, strtoul(argv[2], NULL, 10), *argv[3] == '1');
        printf("%g\n", median_ratio(nest, &it));
        for (int i = 0; i < ARRAYS + MATRICES; i++)
            free(it.block[i]);
    }
    return 0;
}
