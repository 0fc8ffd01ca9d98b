/* Carries out one step of a route, and says what a failure means to the user. */
#ifndef RUN_STEPS_H
#define RUN_STEPS_H

#include "run/run.h"

/* Its files are open. */
bool step_perform(Run *run, const Step *step, Error *error);

#endif
