/* The instruction sets that we generate for, as data. */
#ifndef PROBLEM_TARGET_H
#define PROBLEM_TARGET_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

/* What changes the speed of a kernel, and never its meaning. A profile replaces it. */
typedef struct {
    int64_t lines, vectors; /* the register tile: lines down, and vectors across */
    int64_t unroll;         /* terms in one turn of the micro-kernel's loop */
    int64_t prefetch;       /* terms ahead that it fetches its lines' operand; or 0 */
    int64_t panel_bytes;    /* of one row of the widest useful panel */
    int64_t inner_bytes;    /* what one core's cache keeps of a packed panel */
    int64_t outer_bytes;    /* the budget when none is given */
} Tuning;

typedef struct Target Target;

struct Target {
    const char *name;
    const char *architecture; /* the macro that its compilers define; null for any */
    int vector_bytes;         /* 0 if it has no vectors */
    int registers;            /* floating-point or vector registers */
    Tuning tuning;
    const char *features[2]; /* as the compilers' `target` attribute names them */
    const char *header;      /* declares the intrinsics */
    /* For f64 and f32: c + a·b and c - a·b in one instruction, if it has that. */
    const char *fused_add[2], *fused_subtract[2];
    const char *fused_builtin[2]; /* the end of GCC's names for them, which need no header */
    const char *fused_suffix[2];  /* of those instructions in x86 assembly */
    /* If it moves just those lanes that a mask names: the mask's type, and the intrinsics. */
    const char *mask[2], *masked_load[2], *masked_store[2], *vector_sqrt[2];
    const Target *narrower; /* with its vectors of half the width, for narrow panels; or null */
};

enum { MOST_TARGETS = 5 };

/* Best first, and all of one architecture. */
typedef struct {
    const Target *target[MOST_TARGETS];
    size_t count;
} Targets;

/* One name, or several with commas. */
bool targets_parse(const char *names, Targets *list, Error *error);

/* `native` is the best that this processor runs. Returns null for an unknown name. */
const Target *target_find(const char *name);

bool target_runs_here(const Target *target);
bool target_check_runs_here(const Target *target, Error *error);

#endif
