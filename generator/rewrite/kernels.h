/* The kernels of one file. Nests of one kind share one: it is for their size if they all have the
 * same constant one, and else for any. With a budget, each constant size has its own. */
#ifndef REWRITE_KERNELS_H
#define REWRITE_KERNELS_H

#include "emit/rewritten.h"
#include "rewrite/match/match.h"
#include "rewrite/search.h"

typedef struct {
    Problem wanted;
    Plan *plan;
    RewrittenKernel code;
} FileKernel;

typedef struct {
    FileKernel *at;
    size_t count;
} FileKernels;

/* In words, or 0 if none was given. */
int64_t kernels_budget(const Options *options, Type type);

int64_t kernels_max_n(const Options *options);

/* What the match asks of a kernel. A size is -1 if it is no constant. */
Problem kernels_problem(const Match *match, const Options *options, int64_t n, int64_t m);

/* Plans, proves and renders them, and gives each finding the index of its own. Free them either
 * way.
 */
bool kernels_make(Findings *findings, const Options *options, FileKernels *made, Error *error);

/* Writes each as a file of its own, whose name and text are the same whichever nest needed it. */
bool kernels_write(const FileKernels *made, const char *folder, Error *error);

/* The caller frees it. */
char *kernel_path(const FileKernel *kernel, const char *folder);

void kernels_free(FileKernels *made);

#endif
