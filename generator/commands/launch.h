/* Starts `trigen-ranks` on every rank, with this run's arguments. */
#ifndef COMMANDS_LAUNCH_H
#define COMMANDS_LAUNCH_H

#include "commands/options.h"

/* mpiexec reads a lone ":" as its own, and has exit statuses and messages of its own. So under it,
 * every argument starts with ARGUMENT_MARK, the ranks exit with 0, and the first ends its output
 * with STATUS_MARK and the true status as a digit. */
enum { ARGUMENT_MARK = '+', STATUS_MARK = '\036' };

/* Whether a launcher has already started this process as one rank of a run with these words. */
bool launch_is_done(char **words);

/* Starts the ranks through $MPIEXEC or mpiexec, and waits for them. If they have printed a message,
 * the error has none. */
bool launch_ranks(const Options *options, Error *error);

#endif
