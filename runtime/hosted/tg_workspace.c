/* Allocates the workspace for a caller who brings none. */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE
#endif

#include "tg_kernel.h"

#include <stdlib.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

/* With a wider alignment, glibc would map fresh pages for every call, and never reuse them. */
TG_SHARED void *tg_workspace_allocate(size_t bytes)
{
    void *workspace = NULL;
    if (posix_memalign(&workspace, CACHE_LINE, bytes ? bytes : 1) != 0)
        return NULL;
#ifdef MADV_HUGEPAGE
    /* A block is swept once for every panel, which would thrash the TLB on small pages. */
    const size_t before = -(uintptr_t)workspace % HUGE_PAGE;
    if (bytes >= before + HUGE_PAGE)
        (void)madvise((char *)workspace + before, (bytes - before) / HUGE_PAGE * HUGE_PAGE,
                      MADV_HUGEPAGE);
#endif
    return workspace;
}

TG_SHARED void tg_workspace_free(void *workspace)
{
    free(workspace);
}
