/* Each table is by [turned][upper]. */
#include "triangular_kernels.h"
#include "typed.h"

int ROUTINE(trsm)(const tg_operands *it)
{
    static const TriangleKernel kernel[2][2] = {{BOTH(trsm_n_l), BOTH(trsm_n_u)},
                                                {BOTH(trsm_t_l), BOTH(trsm_t_u)}};
    return run_with_triangle(&kernel[it->turned][it->upper], it);
}

int ROUTINE(trmm)(const tg_operands *it)
{
    static const TriangleKernel kernel[2][2] = {{BOTH(trmm_n_l), BOTH(trmm_n_u)},
                                                {BOTH(trmm_t_l), BOTH(trmm_t_u)}};
    return run_with_triangle(&kernel[it->turned][it->upper], it);
}
