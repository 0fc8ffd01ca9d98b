/* Plain C in place of the x86 intrinsics that kernels use. See emulation.py. */
#define EACH_LANE(lane) for (int lane = 0; lane < LANES; lane++)

/* NOLINTBEGIN: the reserved names are the point. */
#define _mm256_fmadd_pd(a, b, c) ((a) * (b) + (c))
#define _mm256_fmadd_ps _mm256_fmadd_pd
#define _mm512_fmadd_pd _mm256_fmadd_pd
#define _mm512_fmadd_ps _mm256_fmadd_pd
#define __builtin_ia32_vfmaddpd _mm256_fmadd_pd
#define __builtin_ia32_vfmaddps _mm256_fmadd_pd
#define __builtin_ia32_vfmaddpd256 _mm256_fmadd_pd
#define __builtin_ia32_vfmaddps256 _mm256_fmadd_pd
#define __builtin_ia32_vfnmaddpd _mm256_fnmadd_pd
#define __builtin_ia32_vfnmaddps _mm256_fnmadd_pd
#define __builtin_ia32_vfnmaddpd256 _mm256_fnmadd_pd
#define __builtin_ia32_vfnmaddps256 _mm256_fnmadd_pd
#define _mm_fmadd_pd _mm256_fmadd_pd
#define _mm_fmadd_ps _mm256_fmadd_pd
#define _mm_fnmadd_pd _mm256_fnmadd_pd
#define _mm256_fnmadd_pd(a, b, c) ((c) - (a) * (b))
#define _mm256_fnmadd_ps _mm256_fnmadd_pd
#define _mm_fnmadd_ps _mm256_fnmadd_pd
#define _mm512_fnmadd_pd _mm256_fnmadd_pd
#define _mm512_fnmadd_ps _mm256_fnmadd_pd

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
