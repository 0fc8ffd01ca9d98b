#include "commands/inputs.h"

#include <ctype.h>

static bool is_weights(const Kernel *kernel, int operand)
{
    return kernel->operand[operand].structure == STRUCTURE_DIAGONAL;
}

/* Whether a plain argument names the operand's file. What beta scales is in the output. */
static bool is_argument(const Kernel *kernel, int operand)
{
    return !is_weights(kernel, operand) && !(kernel->scales && operand == kernel_result(kernel));
}

bool kernel_takes_weights(const Kernel *kernel)
{
    bool found = false;
    for (int i = 0; i < kernel_operands(kernel); i++)
        found = found || is_weights(kernel, i);
    return found;
}

char *inputs_usage(const Kernel *kernel)
{
    Text usage = {0};
    for (int i = 0; i < kernel_operands(kernel); i++) {
        const Operand *operand = &kernel->operand[i];
        int letter = operand->structure == STRUCTURE_TRIANGULAR
                         ? 'L'
                         : toupper((unsigned char)*operand->name);
        if (is_argument(kernel, i) || is_weights(kernel, i))
            text_add(&usage, "%s%s%c", i ? " " : "", is_weights(kernel, i) ? "--weights " : "",
                     letter);
    }
    return text_take(&usage);
}

static bool refuse_too_few(const Kernel *kernel, Error *error)
{
    static const char *const amount[] = {"an input file", "two files", "three files"};
    _Static_assert(sizeof amount / sizeof *amount == MOST_OPERANDS, "each count needs its words");
    Text meanings = {0};
    int count = 0;
    for (int i = 0; i < kernel_operands(kernel); i++)
        if (is_argument(kernel, i))
            text_add(&meanings, "%s%s", count++ ? ", and " : "", kernel->operand[i].meaning);
    error_set(error, STATUS_USAGE, "run %s needs %s: %s", kernel->name,
              amount[count > 0 ? count - 1 : 0], text_string(&meanings));
    text_free(&meanings);
    return false;
}

bool inputs_assign(Options *options, Error *error)
{
    const Kernel *kernel = options->problem.kernel;
    const Names *files = &options->files;
    size_t used = 0;
    for (int i = 0; i < kernel_operands(kernel); i++) {
        if (is_argument(kernel, i) && used == files->count)
            return refuse_too_few(kernel, error);
        if (is_weights(kernel, i) && !options->weights)
            return fail(error, STATUS_USAGE, "%s need a file: --weights FILE",
                        kernel->operand[i].meaning);
        options->request.input[i] = is_argument(kernel, i)  ? files->at[used++]
                                    : is_weights(kernel, i) ? options->weights
                                                            : NULL;
    }
    return used == files->count ||
           fail(error, STATUS_USAGE, "unexpected argument '%s'; see --help", files->at[used]);
}
