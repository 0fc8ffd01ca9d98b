/* Each command is the list of passes that it runs. */
#ifndef COMMANDS_COMMANDS_H
#define COMMANDS_COMMANDS_H

#include "commands/options.h"

typedef struct {
    const char *name;
    CommandBit bit;
    const char *summary, *usage, *example;
    bool (*run)(Options *options, Error *error);
} Command;

/* Ends with a null name. */
extern const Command commands[];

#endif
