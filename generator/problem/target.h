/* The instruction sets that we generate for, as data. */
#ifndef PROBLEM_TARGET_H
#define PROBLEM_TARGET_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *name;
    int vector_bytes;          /* 0 if it has no vectors */
    int registers;             /* floating-point or vector registers */
    int tile_vectors;          /* the widest register tile that fits them: vectors across, */
    int tile_lines;            /* and lines down */
    int64_t inner_cache_bytes; /* what one core can keep of a packed panel */
    int64_t outer_cache_bytes; /* the budget when none is given */
    const char *features[2];   /* as the compilers' `target` attribute names them */
    const char *header;        /* declares the intrinsics */
    const char *fused[2];      /* the multiply-add intrinsic for f64 and f32, if there is one */
} Target;

/* `native` is the best that this processor runs. Returns null for an unknown name. */
const Target *target_find(const char *name);

bool target_runs_here(const Target *target);

#endif
