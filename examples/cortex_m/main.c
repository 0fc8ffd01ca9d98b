/* Factors a matrix of 100 KiB through a scratchpad of 16 KiB, with no heap and no operating system.
 */
#include "board.h"
#include "chol.h"
#include "dma.h"

enum { N = CHOL_N };

__attribute__((
    section(".scratchpad"))) static float workspace[CHOL_WORKSPACE_BYTES / sizeof(float)];

static float matrix[N][N];
static tg_call call = {.workspace = workspace};
static int status;

/* Small integers with a unit diagonal, so that every step is exact. */
static float known_factor(int i, int j)
{
    return i == j ? 1.0F : (float)((i * 7 + j * 13 + i * j) % 3 - 1);
}

static void factor(void)
{
    tg_store store = dma_store(&(DmaMatrix){*matrix, N});
    status = chol_io(&store, &store, &call);
}

int main(void)
{
    for (int i = 0; i < N; i++)
        for (int j = 0; j <= i; j++)
            for (int p = 0; p <= j; p++)
                matrix[i][j] += known_factor(i, p) * known_factor(j, p);

    board_start_timer(20000);
    uint32_t stack = board_measure_stack(factor), wrong = 0;

    for (int i = 0; i < N; i++)
        for (int j = 0; j <= i; j++)
            wrong += matrix[i][j] != known_factor(i, j);
    board_report("wrong elements: ", wrong);
    board_report("words loaded:   ", call.counted.loads);
    board_report("words stored:   ", call.counted.stores);
    board_report("bytes of stack: ", stack);
    return status != 0 || wrong > 0 || call.counted.loads != CHOL_LOADS ||
           call.counted.stores != CHOL_STORES || stack > CHOL_STACK_BYTES;
}
