/* BLASFEO on matrices that are already in its own packed format, in f64. Its result goes to a
 * second matrix, so the first serves every call. */
#include "../routines.h"

#include <blasfeo.h>

#ifdef FOR_CHOLESKY
enum { COLUMNS = N };
#else
enum { COLUMNS = M };
#endif

static struct blasfeo_dmat triangle, general, result;

#if defined(FOR_SYRK)
enum { TRIANGLE = 1, GENERAL = 0, RESULT_COLUMNS = N };
#elif defined(FOR_CHOLESKY)
enum { TRIANGLE = 0, GENERAL = 0, RESULT_COLUMNS = N };
#else
enum { TRIANGLE = 0, GENERAL = 1, RESULT_COLUMNS = M };
#endif

static void pack(REAL *const operand[])
{
    if (!result.pA) {
        blasfeo_allocate_dmat(N, N, &triangle);
        blasfeo_allocate_dmat(N, COLUMNS, &general);
        blasfeo_allocate_dmat(N, RESULT_COLUMNS, &result);
    }
    blasfeo_pack_dmat(N, N, operand[TRIANGLE], N, &triangle, 0, 0);
    blasfeo_pack_dmat(N, COLUMNS, operand[GENERAL], N, &general, 0, 0);
}

static void unpack(REAL *to)
{
    blasfeo_unpack_dmat(N, RESULT_COLUMNS, &result, 0, 0, to, N);
}

static int call(void (*address)(void), PeerStorage storage, REAL *const operand[], REAL *scratch)
{
    (void)address, (void)storage, (void)operand, (void)scratch;
#if defined(FOR_SYRK)
    blasfeo_dsyrk_ln(N, M, 1, &general, 0, 0, &general, 0, 0, 1, &triangle, 0, 0, &result, 0, 0);
#elif defined(FOR_CHOLESKY)
    blasfeo_dpotrf_l(N, &triangle, 0, 0, &result, 0, 0);
#else
    blasfeo_dtrsm_llnn(N, M, 1, &triangle, 0, 0, &general, 0, 0, &result, 0, 0);
    blasfeo_dtrsm_lltn(N, M, 1, &triangle, 0, 0, &result, 0, 0, &result, 0, 0);
#endif
    return 0;
}

const PeerWay ways[] = {{call, {true, true}, pack, unpack}, {NULL}};
