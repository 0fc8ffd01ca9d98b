#include "problem/target.h"

#include "base/memory.h"

#include <string.h>

enum { KIB = 1 << 10, MIB = 1 << 20 };

/* Best first. */
static const Target targets[] = {
    {.name = "avx512",
     .vector_bytes = 64,
     .registers = 32,
     .tile_vectors = 3,
     .tile_lines = 8,
     .inner_cache_bytes = 512L * KIB,
     .outer_cache_bytes = 32L * MIB,
     .features = {"avx512f", "fma"},
     .header = "immintrin.h",
     .fused = {"_mm512_fmadd_pd", "_mm512_fmadd_ps"}},
    {.name = "avx2",
     .vector_bytes = 32,
     .registers = 16,
     .tile_vectors = 3,
     .tile_lines = 4,
     .inner_cache_bytes = 192L * KIB,
     .outer_cache_bytes = 16L * MIB,
     .features = {"avx2", "fma"},
     .header = "immintrin.h",
     .fused = {"_mm256_fmadd_pd", "_mm256_fmadd_ps"}},
    {.name = "sse2",
     .vector_bytes = 16,
     .registers = 16,
     .tile_vectors = 2,
     .tile_lines = 4,
     .inner_cache_bytes = 128L * KIB,
     .outer_cache_bytes = 4L * MIB,
     .features = {"sse2"}},
    {.name = "scalar",
     .registers = 16,
     .tile_vectors = 4,
     .tile_lines = 2,
     .inner_cache_bytes = 128L * KIB,
     .outer_cache_bytes = 4L * MIB},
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
