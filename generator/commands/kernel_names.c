#include "commands/kernel_names.h"

#include "commands/inputs.h"
#include "plan/strategy.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

KernelLabel kernel_label(const Kernel *kernel)
{
    KernelLabel label;
    snprintf(label.text, sizeof label.text, "%s%s%s", kernel->name, kernel->variant ? " " : "",
             kernel->variant ? kernel->variant : "");
    return label;
}

static bool is_listed(const Kernel *kernel, KernelTest *test)
{
    if (!test)
        return !kernel->variant;
    return test(kernel) && !(kernel->variant && test(kernel_find(kernel->name, NULL)));
}

char *kernels_list(KernelTest *test, const char *conjunction)
{
    int left = 0;
    for (const Kernel *const *each = kernels; *each; each++)
        left += is_listed(*each, test);
    Text list = {0};
    for (const Kernel *const *each = kernels; *each; each++) {
        if (!is_listed(*each, test))
            continue;
        text_add(&list, "%s", kernel_label(*each).text);
        if (--left == 1)
            text_add(&list, " %s ", conjunction);
        else if (left > 1)
            text_add(&list, ", ");
    }
    return text_take(&list);
}

bool kernels_have_variant(const char *word)
{
    for (const Kernel *const *each = kernels; *each; each++)
        if ((*each)->variant && strcmp((*each)->variant, word) == 0)
            return true;
    return false;
}

const Kernel *kernel_for_relationships(void)
{
    const Kernel *const *each = kernels;
    while (!kernel_has(*each, OFFERS_CENTER))
        each++;
    return *each;
}

static void print_schedules(const Kernel *kernel)
{
    printf("  %-19s schedules: auto", "");
    for (const Strategy *const *each = kernel->strategies; *each; each++)
        if (!((*each)->takes & TAKES_BLOCKS))
            printf(", %s", (*each)->name);
    putchar('\n');
}

static void print_inputs(const Kernel *kernel)
{
    char *usage = inputs_usage(kernel);
    printf("  %-19s inputs: %s\n", "", usage);
    free(usage);
}

void kernels_print_help(bool with_inputs)
{
    puts("\nkernels:");
    for (const Kernel *const *each = kernels; *each; each++) {
        printf("  %-19s %s\n", kernel_label(*each).text, (*each)->formula);
        if (kernel_transposes(*each))
            printf("  %-19s with --transpose: %s\n", "", (*each)->transposed_formula);
        if (with_inputs)
            print_inputs(*each);
        print_schedules(*each);
    }
    if (with_inputs)
        printf("  %-19s the genomic relationship matrix, by %s\n  %-19s inputs: G.bed\n",
               RELATIONSHIPS_WORD, kernel_for_relationships()->name, "");
}
