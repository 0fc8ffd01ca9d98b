/* Calls any generated kernel that is named `kernel`. signatures.py writes its arguments.h. */
#ifndef SUPPORT_CALL_H
#define SUPPORT_CALL_H

#include "arguments.h"
#include "kernel.h"

typedef enum { KIND_GENERAL, KIND_TRIANGLE, KIND_WEIGHTS } OperandKind;

/* The result replaces the last operand. */
enum { LAST = OPERANDS - 1 };

/* Whatever the kernel does not take is ignored. */
typedef struct {
    size_t m;
    REAL alpha, beta;
    REAL *array[3];
    size_t ld[3];
    const tg_store *store[3], *result;
} KernelArguments;

static inline OperandKind kind_of(int operand)
{
    return (const OperandKind[]){OPERAND_KINDS}[operand];
}

static inline int call_on_arrays(const KernelArguments *it, void *workspace)
{
    return kernel(ON_ARRAYS, workspace);
}

static inline int call_on_stores(const KernelArguments *it, tg_call *call)
{
    return kernel_io(ON_STORES, call);
}

#endif
