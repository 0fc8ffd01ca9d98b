/* Carries out one step of a route, and says what a failure means to the user. */
#ifndef RUN_STEPS_H
#define RUN_STEPS_H

#include "run/run.h"

/* The step's files must be open. */
bool route_step_perform(Run *run, const RouteStep *step, Error *error);

#endif
