/* Calls a freestanding kernel, named `kernel`, on a painted stack. It fails if that takes more than
 * the header states. */
#define _DEFAULT_SOURCE

#include "call.h"

#include <stdio.h>
#include <string.h>
#include <ucontext.h>

#ifndef KERNEL_M
#define KERNEL_M KERNEL_N
#endif

enum { PAINT = 0x5A, SIDE = KERNEL_N + KERNEL_M };

/* Every operand is a corner of an identity matrix. */
static REAL identity[OPERANDS][SIDE * SIDE];
static _Alignas(64) char workspace[KERNEL_WORKSPACE_BYTES], stack[1 << 20];
static KernelArguments arguments = {.alpha = 1, .beta = 1};
static int status;

static void call(void)
{
    status = call_on_arrays(&arguments, workspace);
}

int main(void)
{
    for (int operand = 0; operand < OPERANDS; operand++) {
        arguments.array[operand] = identity[operand];
        arguments.ld[operand] = SIDE;
        for (int i = 0; i < SIDE; i++)
            identity[operand][i * SIDE + i] = 1;
    }
    ucontext_t caller, callee;
    getcontext(&callee);
    callee.uc_stack =
        (stack_t){.ss_sp = memset(stack, PAINT, sizeof stack), .ss_size = sizeof stack};
    callee.uc_link = &caller;
    makecontext(&callee, call, 0);
    swapcontext(&caller, &callee);
    size_t used = sizeof stack;
    while (stack[sizeof stack - used] == PAINT)
        used--;
    printf("status %d, with %zu of %d bytes\n", status, used, KERNEL_STACK_BYTES);
    return status != 0 || used > KERNEL_STACK_BYTES ||
           call_on_arrays(&arguments, NULL) != TG_ERROR_MEMORY;
}
