/* The kernels, as the command line names them. */
#ifndef COMMANDS_KERNEL_NAMES_H
#define COMMANDS_KERNEL_NAMES_H

#include "kernels/kernel.h"

typedef bool KernelTest(const Kernel *kernel);

/* The words that pick a kernel, such as "syrk --weighted". Use it as `kernel_label(k).text`. */
typedef struct {
    char text[64];
} KernelLabel;

KernelLabel kernel_label(const Kernel *kernel);

/* Lists the kernels that pass `test`, or all if it is null, with `conjunction` before the last. A
 * variant is left out if its plain kernel is listed. The caller frees the result. */
char *kernels_list(KernelTest *test, const char *conjunction);

/* `run` takes this word for a kernel too. */
#define RELATIONSHIPS_WORD "grm"

/* The kernel that it stands for. */
const Kernel *kernel_for_relationships(void);

/* Whether `word` is the flag that picks a variant of any kernel. */
bool kernels_have_variant(const char *word);

/* Prints each kernel with its formula and its schedules, and its files if asked. */
void kernels_print_help(bool with_inputs);

#endif
