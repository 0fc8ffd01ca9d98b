/* Which files `trigen run` takes for a kernel, and how the command line names them. */
#ifndef COMMANDS_INPUTS_H
#define COMMANDS_INPUTS_H

#include "commands/options.h"

/* Whether it has a diagonal operand, whose file --weights names. */
bool kernel_takes_weights(const Kernel *kernel);

/* The arguments that name its files, such as "A --weights W". The caller frees the result. */
char *inputs_usage(const Kernel *kernel);

/* Gives each operand its file, in `options->request`. */
bool inputs_assign(Options *options, Error *error);

#endif
