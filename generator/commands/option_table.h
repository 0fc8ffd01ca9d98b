/* One table of options, which parses the command line and prints its help. */
#ifndef COMMANDS_OPTION_TABLE_H
#define COMMANDS_OPTION_TABLE_H

#include "commands/kernel_names.h"
#include "commands/options.h"

/* Sets of commands: those that take a kernel's name, with or without its shape. */
enum {
    SINGLE = FOR_PLAN | FOR_VERIFY | FOR_EMIT,
    SHAPED = SINGLE | FOR_SWEEP,
    ALL = SHAPED | FOR_RUN,
    WITH_KERNEL = ALL | FOR_SEARCH
};

typedef struct Option Option;

struct Option {
    const char *name;
    const char *value; /* what the help calls it; null for a flag */
    int commands;
    KernelTest *applies; /* null if it applies to every kernel */
    bool (*parse)(const Option *option, const char *text, void *field, Error *error);
    size_t field;
    int64_t least, most;
    const char *help;
};

/* An entry with no name is a heading for the options after it. The last has no help either. */
extern const Option option_table[];

#endif
