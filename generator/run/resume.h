/* What --resume adds to a run's way along its route. Without that option, no step is done already,
 * and none is kept. */
#ifndef RUN_RESUME_H
#define RUN_RESUME_H

#include "run/run.h"

/* Compares the job with any whose work was kept, and takes up what that had found out. */
bool resume_begin(Run *run, Error *error);

/* Whether an earlier run has finished the step. */
bool resume_has_done(const Run *run, const RouteStep *step);

/* Whether it has left work in the file, which must then be opened as it is. */
bool resume_has_file(const Run *run, const Matrix *matrix);

/* Opens a scratch file of the route, which keeps its name until it is closed for good; or gives -1.
 */
int resume_open_scratch(const Run *run, const Matrix *matrix);
void resume_remove_scratch(const Run *run, const Matrix *matrix);

/* Puts the step's work on the disk, and says that it is done. */
bool resume_keep_step(Run *run, const RouteStep *step, Error *error);

#endif
