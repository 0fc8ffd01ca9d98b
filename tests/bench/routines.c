/* The libraries work by columns. To them, a lower triangle by rows is an upper one, and a general
 * matrix by rows is its transpose. */
#include "routines.h"

#include <string.h>
#include <tgmath.h>

typedef const char *FortranFlag;
typedef const int *FortranInteger;
typedef const REAL *FortranReals;

typedef void BlasSyrk(FortranFlag, FortranFlag, FortranInteger, FortranInteger, FortranReals,
                      FortranReals, FortranInteger, FortranReals, REAL *, FortranInteger);
typedef void BlasProduct(FortranFlag, FortranFlag, FortranInteger, FortranInteger, FortranReals,
                         FortranReals, FortranInteger, FortranReals, FortranInteger, FortranReals,
                         REAL *, FortranInteger);
typedef void BlasTriangular(FortranFlag, FortranFlag, FortranFlag, FortranFlag, FortranInteger,
                            FortranInteger, FortranReals, FortranReals, FortranInteger, REAL *,
                            FortranInteger);
typedef void LapackInPlace(FortranFlag, FortranInteger, REAL *, FortranInteger, int *);
typedef void LapackSolve(FortranFlag, FortranInteger, FortranInteger, FortranReals, FortranInteger,
                         REAL *, FortranInteger, int *);

static const int n = N, m = M;
static const REAL one = 1;

static FortranFlag uplo(PeerStorage storage)
{
    return storage.triangle_by_columns ? "L" : "U";
}

static FortranFlag trans(PeerStorage storage)
{
    return storage.general_by_columns ? "N" : "T";
}

static FortranFlag side(PeerStorage storage)
{
    return storage.general_by_columns ? "L" : "R";
}

/* A general operand's leading dimension, and its number of lines. */
static FortranInteger length(PeerStorage storage)
{
    return storage.general_by_columns ? &n : &m;
}

static FortranInteger lines(PeerStorage storage)
{
    return storage.general_by_columns ? &m : &n;
}

static int syrk(void (*address)(void), PeerStorage storage, REAL *const operand[], REAL *scratch)
{
    (void)scratch;
    ((BlasSyrk *)address)(uplo(storage), trans(storage), &n, &m, &one, operand[0], length(storage),
                          &one, operand[1], &n);
    return 0;
}

static void scale_columns(REAL *restrict scaled, FortranReals restrict a,
                          FortranReals restrict weight, bool by_columns)
{
    REAL root[M];
    for (size_t p = 0; p < M; p++)
        root[p] = sqrt(weight[p]);
    if (by_columns)
        for (size_t p = 0; p < M; p++)
            for (size_t i = 0; i < N; i++)
                scaled[p * N + i] = a[p * N + i] * root[p];
    else
        for (size_t i = 0; i < N; i++)
            for (size_t p = 0; p < M; p++)
                scaled[i * M + p] = a[i * M + p] * root[p];
}

/* This is the best that BLAS offers, and only for weights that are not negative. */
static int weighted(void (*address)(void), PeerStorage storage, REAL *const operand[],
                    REAL *scratch)
{
    scale_columns(scratch, operand[0], operand[1], storage.general_by_columns);
    return syrk(address, storage, (REAL *[]){scratch, operand[2]}, NULL);
}

static int syr2k(void (*address)(void), PeerStorage storage, REAL *const operand[], REAL *scratch)
{
    (void)scratch;
    ((BlasProduct *)address)(uplo(storage), trans(storage), &n, &m, &one, operand[0],
                             length(storage), operand[1], length(storage), &one, operand[2], &n);
    return 0;
}

static int symm(void (*address)(void), PeerStorage storage, REAL *const operand[], REAL *scratch)
{
    (void)scratch;
    ((BlasProduct *)address)(side(storage), uplo(storage), length(storage), lines(storage), &one,
                             operand[0], &n, operand[1], length(storage), &one, operand[2],
                             length(storage));
    return 0;
}

static int triangular(void (*address)(void), PeerStorage storage, REAL *const operand[],
                      REAL *scratch)
{
    (void)scratch;
    FortranFlag turned = storage.triangle_by_columns == storage.general_by_columns ? "N" : "T";
    ((BlasTriangular *)address)(side(storage), uplo(storage), turned, "N", length(storage),
                                lines(storage), &one, operand[0], &n, operand[1], length(storage));
    return 0;
}

static int in_place(void (*address)(void), PeerStorage storage, REAL *const operand[],
                    REAL *scratch)
{
    (void)scratch;
    int info = 0;
    ((LapackInPlace *)address)(uplo(storage), &n, operand[0], &n, &info);
    return info;
}

static int solve(void (*address)(void), PeerStorage storage, REAL *const operand[], REAL *scratch)
{
    (void)scratch;
    int info = 0;
    ((LapackSolve *)address)(uplo(storage), &n, &m, operand[0], &n, operand[1], &n, &info);
    return info;
}

static const PeerRoutine routines[] = {
    {"syrk", "syrk", syrk, true, true},           {"weighted", "syrk", weighted, true, true},
    {"syr2k", "syr2k", syr2k, true, true},        {"symm", "symm", symm, true, true},
    {"cholesky", "potrf", in_place, true, false}, {"trsm", "trsm", triangular, true, true},
    {"trmm", "trmm", triangular, true, true},     {"solve", "potrs", solve, false, true},
    {"inverse", "potri", in_place, true, false}};

const PeerRoutine *peer_routine(void)
{
    for (size_t i = 0; i < sizeof routines / sizeof *routines; i++)
        if (strcmp(routines[i].kernel, NAME) == 0)
            return &routines[i];
    return NULL;
}
