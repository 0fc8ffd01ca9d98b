/* What a rewrite or a survey says of each nest. */
#ifndef REWRITE_REPORT_H
#define REWRITE_REPORT_H

#include "rewrite/kernels.h"

void report_rewrite(const Options *options, const Findings *findings, const FileKernels *made);

/* Warns of each --function and --param that had no effect. */
void report_unused_options(const Options *options, const Findings *findings);

void report_survey(const char *path, const Findings *findings);

#endif
