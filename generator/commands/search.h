#ifndef COMMANDS_SEARCH_H
#define COMMANDS_SEARCH_H

#include "commands/options.h"

bool command_search(Options *options, Error *error);

#endif
