/* Writes the file again: the kernels first, and then its own text with a guard around each nest. */
#ifndef REWRITE_SPLICE_H
#define REWRITE_SPLICE_H

#include "rewrite/kernels.h"

void splice(const File *file, const Findings *findings, const FileKernels *made, Text *output);

#endif
