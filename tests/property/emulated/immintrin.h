/* Stands in for the compiler's header, so that a kernel for any x86 target runs on any x86.
 * It checks the kernel's logic at that vector width, and not the instructions. */
#define TG_EMULATED
#define target(features)
#define __builtin_cpu_supports(feature) 1 /* NOLINT: the reserved names are the point */

#define _mm256_fmadd_pd(a, b, c) ((a) * (b) + (c))  /* NOLINT */
#define _mm256_fmadd_ps _mm256_fmadd_pd             /* NOLINT */
#define _mm256_fnmadd_pd(a, b, c) ((c) - (a) * (b)) /* NOLINT */
#define _mm256_fnmadd_ps _mm256_fnmadd_pd           /* NOLINT */
#define _mm_fnmadd_ps _mm256_fnmadd_pd              /* NOLINT */
#define _mm512_fnmadd_pd _mm256_fnmadd_pd           /* NOLINT */
#define _mm512_fnmadd_ps _mm256_fnmadd_pd           /* NOLINT */
#define _mm512_fmadd_pd _mm256_fmadd_pd             /* NOLINT */
#define _mm512_fmadd_ps _mm256_fmadd_pd             /* NOLINT */

#define EACH_LANE(lane) for (int lane = 0; lane < LANES; lane++)

/* NOLINTBEGIN */
typedef unsigned char __mmask8;
typedef unsigned short __mmask16;
#define _mm512_maskz_loadu_pd(mask, from)                                                          \
    __extension__({                                                                                \
        vector loaded = {0};                                                                       \
        EACH_LANE(lane) loaded[lane] = (mask) >> lane & 1 ? (from)[lane] : 0;                      \
        loaded;                                                                                    \
    })
#define _mm512_mask_storeu_pd(to, mask, words)                                                     \
    EACH_LANE(lane) if ((mask) >> lane & 1)(to)[lane] = (words)[lane]
#define _mm512_sqrt_pd(words)                                                                      \
    __extension__({                                                                                \
        vector rooted = (words);                                                                   \
        EACH_LANE(lane) rooted[lane] = (real)__builtin_sqrt(rooted[lane]);                         \
        rooted;                                                                                    \
    })
#define _mm512_maskz_loadu_ps _mm512_maskz_loadu_pd
#define _mm512_mask_storeu_ps _mm512_mask_storeu_pd
#define _mm512_sqrt_ps _mm512_sqrt_pd
/* NOLINTEND */
