/* Calls a freestanding kernel, named `kernel`, on a painted stack. It fails if that takes more than
 * the header states. The compiler's command line defines CHOLESKY as 0 or 1, and REAL. */
#define _DEFAULT_SOURCE

#include "kernel.h"

#include <stdio.h>
#include <string.h>
#include <ucontext.h>

enum { PAINT = 0x5A };

static REAL a[KERNEL_N * KERNEL_M], c[KERNEL_N * KERNEL_N];
static _Alignas(64) char workspace[KERNEL_WORKSPACE_BYTES], stack[1 << 20];
static int status;

static int call_with(void *given)
{
#if CHOLESKY
    (void)a;
    return kernel(c, KERNEL_N, given);
#else
    return kernel(1, a, KERNEL_M, 1, c, KERNEL_N, given);
#endif
}

static void call(void)
{
    status = call_with(workspace);
}

int main(void)
{
    for (int i = 0; i < KERNEL_N; i++)
        c[i * KERNEL_N + i] = 1;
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
    return status != 0 || used > KERNEL_STACK_BYTES || call_with(NULL) != TG_ERROR_MEMORY;
}
