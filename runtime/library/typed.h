/* For a file that is compiled once for each type. TG_TYPE is f64 or f32. */
#ifndef TG_TYPED_H
#define TG_TYPED_H

#include "routines.h"
#include "threads.h"

#define JOINED(first, type, name) first##type##_##name
#define NAMED(first, type, name) JOINED(first, type, name)

#define KERNEL(name) NAMED(, TG_TYPE, name)
#define ROUTINE(name) NAMED(tg_, TG_TYPE, name)

/* A kernel's functions on arrays and on stores. */
#define BOTH(name)                                                                                 \
    {                                                                                              \
        KERNEL(name), KERNEL(name##_io)                                                            \
    }

#define STORE(matrix) (&(tg_store){.memory = (matrix).memory, .ld = (matrix).ld})

typedef double f64_word;
typedef float f32_word;
typedef KERNEL(word) real;

/* Such a call goes straight to the kernel's function on arrays, which then starts no threads. */
static inline bool is_small(const tg_operands *it)
{
    return it->alpha != 0 && it->m > 0 && (double)it->n * (double)it->n * (double)it->m < 1 << 20;
}

/* TRSM, TRMM and solve have one signature. */
typedef struct {
    int (*on_arrays)(size_t n, size_t m, const real *l, size_t ldl, real *b, size_t ldb,
                     void *workspace);
    int (*on_stores)(size_t n, size_t m, const tg_store *l, const tg_store *b, tg_call *call);
} TriangleKernel;

static inline int run_with_triangle(const TriangleKernel *kernel, const tg_operands *it)
{
    if (is_small(it))
        return kernel->on_arrays(it->n, it->m, it->a.memory, it->a.ld, it->result.memory,
                                 it->result.ld, NULL);
    tg_call own = {0}, *call = tg_threads_borrow(it->call ? it->call : &own);
    return tg_threads_return(
        call, kernel->on_stores(it->n, it->m, STORE(it->a), STORE(it->result), call));
}

#endif
