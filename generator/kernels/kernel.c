#include "kernels/kernel.h"

#include <string.h>

/* Each line stands for the file of the same name. */
#define EACH_KERNEL(X)                                                                             \
    X(syrk)                                                                                        \
    X(weighted_syrk)                                                                               \
    X(syr2k)                                                                                       \
    X(symm)                                                                                        \
    X(cholesky)                                                                                    \
    X(trsm)                                                                                        \
    X(trmm)                                                                                        \
    X(solve)                                                                                       \
    X(inverse)                                                                                     \
    /* end */

#define DECLARE(name) extern const Kernel name##_kernel;
#define LIST(name) &name##_kernel,

EACH_KERNEL(DECLARE)

const Kernel *const kernels[] = {EACH_KERNEL(LIST) NULL};

const Kernel *kernel_find(const char *name, const char *variant)
{
    for (const Kernel *const *each = kernels; *each; each++) {
        const char *own = (*each)->variant;
        if (strcmp((*each)->name, name) == 0 && strcmp(own ? own : "", variant ? variant : "") == 0)
            return *each;
    }
    return NULL;
}

int kernel_operands(const Kernel *kernel)
{
    int count = 0;
    while (count < MOST_OPERANDS && kernel->operand[count].name)
        count++;
    return count;
}

int kernel_result(const Kernel *kernel)
{
    return kernel_operands(kernel) - 1;
}

int kernel_operand_named(const Kernel *kernel, const char *name)
{
    int index = kernel_result(kernel);
    while (index >= 0 && *kernel->operand[index].name != *name)
        index--;
    return index;
}

bool kernel_has(const Kernel *kernel, int feature)
{
    return kernel->features & feature;
}

bool kernel_has_m(const Kernel *kernel)
{
    bool found = false;
    for (int i = 0; i < kernel_operands(kernel); i++)
        found = found || kernel->operand[i].columns == SIZE_M;
    return found;
}

bool kernel_transposes(const Kernel *kernel)
{
    return kernel->transposed_formula != NULL;
}

int kernel_divisor(const Kernel *kernel)
{
    int index = kernel_result(kernel);
    while (index >= 0 && !kernel->operand[index].is_divisor)
        index--;
    return index;
}

int kernel_weights(const Kernel *kernel)
{
    int index = kernel_result(kernel);
    while (index >= 0 && kernel->operand[index].structure != STRUCTURE_DIAGONAL)
        index--;
    return index;
}
