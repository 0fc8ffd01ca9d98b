/* Commands that need LLVM or MPI are programs of their own beside this one, so that no other
 * command pays to load those. */
#ifndef COMMANDS_HELPER_H
#define COMMANDS_HELPER_H

#include "base/error.h"

/* The path of trigen-COMMAND, which the caller frees; or null. Where this program's own folder is
 * unknown, it is a bare name, to be sought on the PATH. */
char *helper_find(const char *command, Error *error);

/* Replaces this process with that program, so it returns only on failure. `words` end with null,
 * and the first is overwritten with the path. */
bool helper_run(const char *command, char **words, Error *error);

#endif
