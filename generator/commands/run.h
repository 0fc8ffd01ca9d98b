#ifndef COMMANDS_RUN_H
#define COMMANDS_RUN_H

#include "commands/options.h"

bool command_run(Options *options, Error *error);

#endif
