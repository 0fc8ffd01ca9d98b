#include "problem/target.h"

#include "base/memory.h"

#include <string.h>

enum { KIB = 1 << 10, MIB = 1 << 20 };

/* Best first. */
static const Target targets[] = {
    {.name = "avx512",
     .vector_bytes = 64,
     .registers = 32,
     .tuning = {.lines = 8,
                .vectors = 3,
                .unroll = 2,
                .prefetch = 16,
                .panel_bytes = 2L * KIB,
                .inner_bytes = 512L * KIB,
                .outer_bytes = 256L * MIB},
     .features = {"avx512f", "fma"},
     .header = "immintrin.h",
     .fused_add = {"_mm512_fmadd_pd(a, b, c)", "_mm512_fmadd_ps(a, b, c)"},
     .fused_subtract = {"_mm512_fnmadd_pd(a, b, c)", "_mm512_fnmadd_ps(a, b, c)"},
     .quad_subtract = {"_mm256_fnmadd_pd(a, b, c)", "_mm_fnmadd_ps(a, b, c)"}},
    {.name = "avx2",
     .vector_bytes = 32,
     .registers = 16,
     .tuning = {.lines = 4,
                .vectors = 3,
                .unroll = 4,
                .prefetch = 16,
                .panel_bytes = 2L * KIB,
                .inner_bytes = 384L * KIB,
                .outer_bytes = 256L * MIB},
     .features = {"avx2", "fma"},
     .header = "immintrin.h",
     .fused_add = {"_mm256_fmadd_pd(a, b, c)", "_mm256_fmadd_ps(a, b, c)"},
     .fused_assembly = {"vfmadd231pd", "vfmadd231ps"},
     .fused_subtract = {"_mm256_fnmadd_pd(a, b, c)", "_mm256_fnmadd_ps(a, b, c)"},
     .quad_subtract = {"_mm256_fnmadd_pd(a, b, c)", "_mm_fnmadd_ps(a, b, c)"}},
    {.name = "sse2",
     .vector_bytes = 16,
     .registers = 16,
     .tuning = {.lines = 4,
                .vectors = 2,
                .unroll = 2,
                .panel_bytes = 2L * KIB,
                .inner_bytes = 128L * KIB,
                .outer_bytes = 8L * MIB},
     .features = {"sse2"}},
    {.name = "scalar",
     .registers = 16,
     .tuning = {.lines = 2,
                .vectors = 4,
                .unroll = 1,
                .panel_bytes = 2L * KIB,
                .inner_bytes = 128L * KIB,
                .outer_bytes = 8L * MIB}},
};

static bool has_feature(const char *feature)
{
#if defined(__x86_64__)
    /* The builtin takes only literals. */
    return (strcmp(feature, "avx512f") == 0 && __builtin_cpu_supports("avx512f")) ||
           (strcmp(feature, "avx2") == 0 && __builtin_cpu_supports("avx2")) ||
           (strcmp(feature, "fma") == 0 && __builtin_cpu_supports("fma")) ||
           strcmp(feature, "sse2") == 0;
#else
    (void)feature;
    return false;
#endif
}

bool target_runs_here(const Target *target)
{
    for (size_t i = 0; i < COUNT_OF(target->features) && target->features[i]; i++)
        if (!has_feature(target->features[i]))
            return false;
    return true;
}

const Target *target_find(const char *name)
{
    bool native = strcmp(name, "native") == 0;
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        if (native ? target_runs_here(&targets[i]) : strcmp(name, targets[i].name) == 0)
            return &targets[i];
    return NULL;
}
