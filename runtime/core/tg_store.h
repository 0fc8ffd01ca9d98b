/* Stores: where a matrix lives, and how a kernel moves tiles to and from it.
 *
 * Initialise every struct here by field name. New fields are added at the end, and zero will
 * always select today's behaviour. */
#ifndef TG_STORE_H
#define TG_STORE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A kernel returns 0, a failing pivot counted from 1, or one of these. */
enum {
    TG_ERROR_ARGUMENT = -1, /* a null matrix, a short leading dimension, a misaligned workspace */
    TG_ERROR_MEMORY = -2,   /* no workspace was given, and none could be allocated */
    TG_ERROR_IO = -3,       /* a store failed */
    TG_ERROR_CPU = -4,      /* this processor lacks the kernel's instructions */
    TG_ERROR_STOPPED = -5   /* the caller set `stop` */
};

/* One transfer: `lines` runs of `length` words. A line is a row of a row-major matrix, or a
 * column of a column-major one. Word x of run y is word `position + x` of line `line + y` in the
 * store, and word `y * stride + x` of `data` in the workspace. */
typedef struct tg_tile {
    uint64_t line;
    uint64_t position;
    size_t lines;
    size_t length;
    void *data;
    size_t stride;
    size_t word_bytes;
} tg_tile;

/* A matrix in slow memory: either `memory` and `ld`, or the callbacks.
 *
 * Callbacks return 0 on success, and are called only from the thread that called the kernel.
 * `read` and `write` may return before the words have moved, and must then copy `*tile`. `wait`
 * returns once every transfer begun on this store is complete; leave it null if they never lag. */
typedef struct tg_store {
    int (*read)(void *user, const tg_tile *tile);
    int (*write)(void *user, const tg_tile *tile);
    int (*wait)(void *user);
    void *user;
    void *memory;
    size_t ld;
} tg_store;

/* Words moved into and out of the workspace, and the most held there at once. */
typedef struct tg_counters {
    uint64_t loads;
    uint64_t stores;
    uint64_t peak_words;
} tg_counters;

/* What one call of a kernel is given besides its matrices, and what it reports. */
typedef struct tg_call {
    void *workspace;     /* in: NAME_WORKSPACE_BYTES, or null to allocate them */
    tg_counters counted; /* out */
    double pivot;        /* out: the value of the failing pivot, if there is one */
    /* in: null, or called now and then with about how much work was done since the last time */
    void (*progress)(void *user, uint64_t multiply_adds);
    void *user;
    uint64_t sent, received; /* out: words to and from other ranks */
    /* in, for a kernel emitted with --threads: the team that shares the work, from tg_team_create.
     * If it is null, the call starts and ends its own, of `threads`, or else of the emitted number.
     */
    struct tg_team *team;
    int threads;
    int stop; /* in: `progress` may set this, to end the call early. Ranks ignore it. */
    struct tg_resume *resume; /* for `trigen run` alone */
} tg_call;

/* A store on an array whose lines start `ld` words apart. Only an output is written to. */
tg_store tg_memory_store(const void *data, size_t ld);

/* Describes a kernel's return value in a few words. */
const char *tg_status_text(int status);

#ifdef __cplusplus
}
#endif

#endif
