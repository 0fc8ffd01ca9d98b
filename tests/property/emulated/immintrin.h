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
