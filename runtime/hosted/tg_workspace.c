/* Allocates the workspace for a caller who brings none. */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE
#endif

#include "tg_kernel.h"

#include <stdlib.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

TG_SHARED void *tg_workspace_allocate(size_t bytes)
{
    void *workspace = NULL;
    bool large = bytes >= HUGE_PAGE;
    if (posix_memalign(&workspace, large ? HUGE_PAGE : CACHE_LINE, bytes ? bytes : 1) != 0)
        return NULL;
#ifdef MADV_HUGEPAGE
    /* A block is swept once for every panel, which would thrash the TLB on small pages. */
    if (large)
        (void)madvise(workspace, bytes, MADV_HUGEPAGE);
#endif
    return workspace;
}

TG_SHARED void tg_workspace_free(void *workspace)
{
    free(workspace);
}
