/* Reads a compilation database, such as CMake's compile_commands.json. */
#ifndef REWRITE_SOURCE_COMMANDS_H
#define REWRITE_SOURCE_COMMANDS_H

#include "base/error.h"

#include <stddef.h>

typedef struct {
    char *folder;
    char *path;   /* whole, if the folder's is */
    char **flags; /* ends with null */
} CompileCommand;

typedef struct {
    CompileCommand *at;
    size_t count;
} CompileCommands;

/* Gives the first command of each file, with `more` after its flags. Free them either way. */
bool commands_read(const char *path, char *const *more, CompileCommands *commands, Error *error);
void commands_free(CompileCommands *commands);

#endif
