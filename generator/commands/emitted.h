#ifndef COMMANDS_EMITTED_H
#define COMMANDS_EMITTED_H

#include "plan/plan.h"

/* `verify --emitted`: checks the C of a plan that is already proved, and prints what was found. */
bool command_verify_emitted(const Plan *plan, Error *error);

#endif
