/* How `trigen run` has a kernel go on from where an earlier call was stopped. It is no part of the
 * public interface, and only the kernels that `run` compiles heed it.
 *
 * A kernel runs its blocks in a fixed order. Within one, it runs a loop or two, and between the
 * steps of a loop the block's resident words are all that it has to remember. */
#ifndef TG_RESUME_H
#define TG_RESUME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct tg_resume tg_resume;

/* A negative result is a failure. */
struct tg_resume {
    /* Before each block: whether it was stored by an earlier call, and is to be left out. */
    bool (*skips)(tg_resume *resume);
    /* Before a loop of so many steps. Gives the first that remains, and may set the resident words.
     */
    int64_t (*enter)(tg_resume *resume, void *resident, size_t bytes, int64_t steps);
    /* Before that step. */
    int (*reach)(tg_resume *resume, int64_t step);
    /* After a block has been stored. */
    int (*stored)(tg_resume *resume);
};

#endif
