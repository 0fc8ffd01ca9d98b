/* Each table has a kernel's functions on arrays and on stores, by [turned][upper]. */
#include "symmetric_kernels.h"
#include "typed.h"

int ROUTINE(syrk)(const tg_operands *it)
{
    static const struct {
        __typeof__(&KERNEL(syrk_n_l)) on_arrays;
        __typeof__(&KERNEL(syrk_n_l_io)) on_stores;
    } kernel[2][2] = {{BOTH(syrk_n_l), BOTH(syrk_n_u)}, {BOTH(syrk_t_l), BOTH(syrk_t_u)}};
    const real alpha = (real)it->alpha, beta = (real)it->beta;
    if (is_small(it))
        return kernel[it->turned][it->upper].on_arrays(it->n, it->m, alpha, it->a.memory, it->a.ld,
                                                       beta, it->result.memory, it->result.ld,
                                                       NULL);
    tg_call own = {0}, *call = tg_threads_borrow(it->call ? it->call : &own);
    return tg_threads_return(
        call, kernel[it->turned][it->upper].on_stores(it->n, it->m, alpha, STORE(it->a), beta,
                                                      STORE(it->result), call));
}

/* SYR2K and SYMM have one signature. */
typedef struct {
    __typeof__(&KERNEL(syr2k_n_l)) on_arrays;
    __typeof__(&KERNEL(syr2k_n_l_io)) on_stores;
} ProductKernel;

static int run_product(const ProductKernel *kernel, const tg_operands *it)
{
    const real alpha = (real)it->alpha, beta = (real)it->beta;
    if (is_small(it))
        return kernel->on_arrays(it->n, it->m, alpha, it->a.memory, it->a.ld, it->b.memory,
                                 it->b.ld, beta, it->result.memory, it->result.ld, NULL);
    tg_call own = {0}, *call = tg_threads_borrow(it->call ? it->call : &own);
    return tg_threads_return(call, kernel->on_stores(it->n, it->m, alpha, STORE(it->a),
                                                     STORE(it->b), beta, STORE(it->result), call));
}

int ROUTINE(syr2k)(const tg_operands *it)
{
    static const ProductKernel kernel[2][2] = {{BOTH(syr2k_n_l), BOTH(syr2k_n_u)},
                                               {BOTH(syr2k_t_l), BOTH(syr2k_t_u)}};
    return run_product(&kernel[it->turned][it->upper], it);
}

/* B·A is (A·Bᵀ)ᵀ, which is A·B on the same arrays taken by rows. That swaps A's triangles. */
int ROUTINE(symm)(const tg_operands *it)
{
    static const ProductKernel kernel[2][2] = {{BOTH(symm_left_l), BOTH(symm_left_u)},
                                               {BOTH(symm_right_u), BOTH(symm_right_l)}};
    return run_product(&kernel[it->turned][it->upper], it);
}

int ROUTINE(cholesky)(const tg_operands *it)
{
    if (is_small(it))
        return (it->upper ? KERNEL(cholesky_u) : KERNEL(cholesky_l))(it->n, it->result.memory,
                                                                     it->result.ld, NULL);
    tg_call own = {0}, *call = tg_threads_borrow(it->call ? it->call : &own);
    return tg_threads_return(call, (it->upper ? KERNEL(cholesky_u_io) : KERNEL(cholesky_l_io))(
                                       it->n, STORE(it->result), STORE(it->result), call));
}

int ROUTINE(solve)(const tg_operands *it)
{
    static const TriangleKernel kernel[2] = {BOTH(solve_l), BOTH(solve_u)};
    return run_with_triangle(&kernel[it->upper], it);
}

int ROUTINE(inverse)(const tg_operands *it)
{
    if (is_small(it))
        return (it->upper ? KERNEL(inverse_u) : KERNEL(inverse_l))(it->n, it->result.memory,
                                                                   it->result.ld, NULL);
    tg_call own = {0}, *call = tg_threads_borrow(it->call ? it->call : &own);
    return tg_threads_return(call, (it->upper ? KERNEL(inverse_u_io) : KERNEL(inverse_l_io))(
                                       it->n, STORE(it->result), call));
}
