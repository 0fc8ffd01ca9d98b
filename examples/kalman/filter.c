/* With R for the noises' covariance, and r = H·x - z, five kernels make the update:
 *
 *     SYMM       G = P·Hᵀ
 *     SYR2K      S = (H·G + Gᵀ·Hᵀ)/2 + R
 *     Cholesky   S = L·Lᵀ
 *     TRSM       W = G·L⁻ᵀ
 *     SYRK       P = P - W·Wᵀ
 *
 * The state is an extra row of P, so the same calls make rᵀ as an extra row of G, and then subtract
 * W·L⁻¹·r from x. */
#include "filter.h"

#include "chol.h"
#include "correct.h"
#include "dma.h"
#include "project.h"
#include "whiten.h"

/* The kernels run one at a time, so they share the scratchpad, as they do the stack. */
__attribute__((section(".scratchpad"))) static union {
    float project[PROJECT_WORKSPACE_BYTES / sizeof(float)];
    float innovate[INNOVATE_WORKSPACE_BYTES / sizeof(float)];
    float chol[CHOL_WORKSPACE_BYTES / sizeof(float)];
    float whiten[WHITEN_WORKSPACE_BYTES / sizeof(float)];
    float correct[CORRECT_WORKSPACE_BYTES / sizeof(float)];
} workspace;

const size_t filter_stack_bytes = sizeof(union {
    char project[PROJECT_STACK_BYTES], innovate[INNOVATE_STACK_BYTES], chol[CHOL_STACK_BYTES],
        whiten[WHITEN_STACK_BYTES], correct[CORRECT_STACK_BYTES];
});

static float cross[STATES + 1][SENSORS];   /* G, and then W */
static float innovation[SENSORS][SENSORS]; /* S, and then L */

/* Sets what the first two kernels add to: -z in the last row of G, and R in S. */
static void start_sums(const Measurement *measurement)
{
    __builtin_memset(cross, 0, sizeof cross);
    __builtin_memset(innovation, 0, sizeof innovation);
    for (int s = 0; s < SENSORS; s++) {
        cross[STATES][s] = -measurement->reading[s];
        innovation[s][s] = measurement->variance[s];
    }
}

int filter_update(Estimate *estimate, const Measurement *measurement)
{
    const tg_store p = dma_store(&(DmaMatrix){*estimate->row, STATES + 1});
    const tg_store g = dma_store(&(DmaMatrix){*cross, SENSORS});
    const tg_store s = dma_store(&(DmaMatrix){*innovation, SENSORS});
    const tg_store h = tg_memory_store(measurement->sensitivity, SENSORS);
    tg_call call = {.workspace = &workspace};

    start_sums(measurement);
    int status = project_io(1, &p, &h, 1, &g, &call);
    if (status == 0)
        status = innovate_io(0.5F, &h, &g, 1, &s, &call);
    if (status == 0)
        status = chol_io(&s, &s, &call);
    /* This kernel is column-major. It sees Lᵀ in an upper triangle, and Gᵀ, and makes L⁻¹·Gᵀ. */
    if (status == 0)
        status = whiten_io(&s, &g, &call);
    if (status == 0)
        status = correct_io(-1, &g, 1, &p, &call);
    return status;
}
