/* `rewrite --list`: the nests that could be rewritten, in any function of any number of files. */
#ifndef REWRITE_SURVEY_H
#define REWRITE_SURVEY_H

#include "commands/options.h"

/* A file that cannot be read is reported, and the others are still surveyed. It fails with
 * STATUS_NO if it finds no nest. */
bool survey(const Options *options, Error *error);

#endif
