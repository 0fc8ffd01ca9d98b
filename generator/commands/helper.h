/* The commands that need LLVM are programs of their own, so that no other has to load it. */
#ifndef COMMANDS_HELPER_H
#define COMMANDS_HELPER_H

#include "base/error.h"

/* Replaces this process with trigen-`command`, from beside this program. It fills in the first of
 * `words`. It returns only on failure. */
bool helper_run(const char *command, char **words, Error *error);

#endif
