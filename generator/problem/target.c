#include "problem/target.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum { KIB = 1 << 10, MIB = 1 << 20 };

static const Target narrow_avx2 = {
    .vector_bytes = 16,
    .tuning = {.lines = 4},
    .fused_builtin = {"pd", "ps"},
    .fused_add = {"_mm_fmadd_pd(a, b, c)", "_mm_fmadd_ps(a, b, c)"},
    .fused_subtract = {"_mm_fnmadd_pd(a, b, c)", "_mm_fnmadd_ps(a, b, c)"}};

/* Best first. */
static const Target targets[MOST_TARGETS] = {
    {.name = "avx512",
     .architecture = "__x86_64__",
     .narrower = &targets[1],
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
     .fused_suffix = {"pd", "ps"},
     .mask = {"__mmask8", "__mmask16"},
     .masked_load = {"_mm512_maskz_loadu_pd", "_mm512_maskz_loadu_ps"},
     .masked_store = {"_mm512_mask_storeu_pd", "_mm512_mask_storeu_ps"},
     .vector_sqrt = {"_mm512_sqrt_pd", "_mm512_sqrt_ps"}},
    {.name = "avx2",
     .architecture = "__x86_64__",
     .narrower = &narrow_avx2,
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
     .fused_builtin = {"pd256", "ps256"},
     .fused_add = {"_mm256_fmadd_pd(a, b, c)", "_mm256_fmadd_ps(a, b, c)"},
     .fused_suffix = {"pd", "ps"},
     .fused_subtract = {"_mm256_fnmadd_pd(a, b, c)", "_mm256_fnmadd_ps(a, b, c)"}},
    {.name = "sse2",
     .architecture = "__x86_64__",
     .vector_bytes = 16,
     .registers = 16,
     .tuning = {.lines = 4,
                .vectors = 2,
                .unroll = 2,
                .panel_bytes = 2L * KIB,
                .inner_bytes = 128L * KIB,
                .outer_bytes = 8L * MIB},
     .features = {"sse2"}},
    {.name = "neon",
     .architecture = "__aarch64__",
     .vector_bytes = 16,
     .registers = 32,
     .tuning = {.lines = 4,
                .vectors = 6,
                .unroll = 1,
                .panel_bytes = 2L * KIB,
                .inner_bytes = 256L * KIB,
                .outer_bytes = 8L * MIB},
     .header = "arm_neon.h",
     .fused_add = {"vfmaq_f64(c, b, a)", "vfmaq_f32(c, b, a)"},
     .fused_subtract = {"vfmsq_f64(c, b, a)", "vfmsq_f32(c, b, a)"}},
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

#if defined(__x86_64__)
#define HOST_ARCHITECTURE "__x86_64__"
#elif defined(__aarch64__)
#define HOST_ARCHITECTURE "__aarch64__"
#else
#define HOST_ARCHITECTURE ""
#endif

bool target_runs_here(const Target *target)
{
    if (target->architecture && strcmp(target->architecture, HOST_ARCHITECTURE) != 0)
        return false;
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

static bool mark_named(const char *names, bool named[MOST_TARGETS], Error *error)
{
    char *copy = string_copy(names), *rest = copy;
    bool ok = true;
    while (ok && rest) {
        const char *name = string_cut(&rest, ',');
        const Target *target = target_find(name);
        ok = target ||
             fail(error, STATUS_USAGE,
                  "--target has no '%s'; choose from native, avx512, avx2, sse2, neon, scalar",
                  name);
        if (ok)
            named[target - targets] = true;
    }
    free(copy);
    return ok;
}

bool targets_parse(const char *names, Targets *list, Error *error)
{
    bool named[MOST_TARGETS] = {0};
    if (!mark_named(names, named, error))
        return false;
    list->count = 0;
    for (size_t i = 0; i < MOST_TARGETS; i++) {
        if (!named[i])
            continue;
        list->target[list->count++] = &targets[i];
        const char *first = list->target[0]->architecture;
        if (first && targets[i].architecture && strcmp(targets[i].architecture, first) != 0)
            return fail(error, STATUS_USAGE,
                        "--target lists %s and %s, which no one compiler builds",
                        list->target[0]->name, targets[i].name);
    }
    return true;
}

bool target_check_runs_here(const Target *target, Error *error)
{
    return target_runs_here(target) ||
           fail(error, STATUS_USAGE, "this processor cannot run --target %s", target->name);
}
