"""SYRK and Cholesky as people write them.

Every nest sees n, m, ld, alpha, beta, counters i, j and k, flags info and ok, scalars s and t,
sources A and B, a result C, and vectors w and d. Its style says how the matrices are declared: see
rig.py. Its name starts with its kernel's. It may have statements before it, and two helpers named
help and aid."""
import collections

Nest = collections.namedtuple("Nest", "name style real body before helpers")
NESTS = []


def nest(name, style, body, real="double", before="", helpers=""):
    NESTS.append(Nest(name, style, real, body, before, helpers))


nest("syrk_ijk", "fixed", """
for (i = 0; i < n; i++)
    for (j = 0; j <= i; j++)
        for (k = 0; k < m; k++)
            C[i][j] += A[i][k] * A[j][k];""")
nest("syrk_kji_upper", "vla", """
for (k = 0; k < m; ++k)
    for (j = 0; j < n; ++j)
        for (i = 0; i < j + 1; ++i)
            C[i][j] = C[i][j] + A[j][k] * A[i][k];""")
nest("syrk_scaled_by_row", "fixed", """
for (i = 0; i < n; i++) {
    for (j = 0; j <= i; j++)
        C[i][j] *= beta;
    for (k = 0; k < m; k++)
        for (j = 0; j <= i; j++)
            C[i][j] += alpha * A[i][k] * A[j][k];
}""")
nest("syrk_beta_apart", "rows", """
for (j = 0; j < n; j++)
    for (i = j; i < n; i++)
        C[i][j] = beta * C[i][j];
for (i = 0; i < n; i++)
    for (k = 0; k < m; k++)
        for (j = 0; j <= i; j++)
            C[i][j] = A[i][k] * (A[j][k] * alpha) + C[i][j];""", "float")
nest("syrk_zeroed_apart", "flat", """
for (i = 0; i < n; i++)
    for (j = i; j < n; j++)
        C[i * ld + j] = 0;
for (k = 0; k < m; k++)
    for (i = 0; i < n; i++)
        for (j = i; j < n; j++)
            C[i * ld + j] += A[k * ld + i] * A[k * ld + j];""")
nest("syrk_accumulator", "vla", """
for (int row = 0; row < n; row++)
    for (int column = 0; column <= row; column++) {
        real dot = 0;
        for (int p = 0; p < m; p++)
            dot += A[row][p] * A[column][p];
        C[row][column] = alpha * dot + beta * C[row][column];
    }""")
nest("syrk_outer_accumulator", "flat", """
for (j = 0; j < n; j++)
    for (i = j; i < n; i++) {
        s = C[i + j * ld];
        for (k = 0; k < m; k++)
            s = s - A[i + k * ld] * A[j + k * ld];
        C[i + j * ld] = s;
    }""", "float")
nest("syrk_hoisted_factor", "flat", """
for (j = 0; j < n; j++)
    for (k = 0; k < m; k++) {
        t = alpha * A[ld * k + j];
        for (i = 0; i <= j; i++)
            C[ld * j + i] += t * A[ld * k + i];
    }""")
nest("syrk_covariance", "fixed", """
for (i = 0; i < n; i++)
    for (j = i; j < n; j++) {
        C[i][j] = 0.0;
        for (k = 0; k < m; k++)
            C[i][j] += A[k][i] * A[k][j];
        C[i][j] /= m - 1;
    }""")
nest("syrk_downwards", "rows", """
for (i = n - 1; i >= 0; i--)
    for (k = m - 1; k > -1; k -= 1)
        for (j = i; j >= 0; j = j - 1)
            C[i][j] -= 0.5 * A[j][k] * A[i][k];""", "float")
nest("syrk_tiled", "flat", """
for (int ii = 0; ii < n; ii += 8)
    for (int kk = 0; kk < m; kk += 4) {
        const int end = MIN(kk + 4, m);
        for (i = ii; i < ii + 8 && i < n; i++)
            for (j = 0; j <= i; j++)
                for (k = kk; k < end; k++)
                    C[i * LD + j] += A[i * LD + k] * A[j * LD + k];
    }""")
nest("syrk_in_macros", "flat", """
EACH(i, n) EACH(j, i + 1) EACH(k, m)
    AT(C, i, j) += alpha * AT(A, i, k) * AT(A, j, k);""")
nest("syrk_guarded_square", "fixed", """
for (i = 0; i != n; i++)
    for (j = 0; j != n; j++)
        if (j <= i)
            for (k = 0; k <= m - 1; k++)
                C[i][j] = fma(A[i][k], A[j][k], C[i][j]);""")
nest("syrk_diagonal_apart", "vla", """
for (i = 0; i < n; i++) {
    for (k = 0; k < m; k++)
        C[i][i] += A[i][k] * A[i][k];
    for (j = 0; j < i; j++)
        for (k = 0; k < m; k++)
            C[i][j] += A[i][k] * A[j][k];
}""")
nest("syrk_from_one", "rows", """
for (i = 1; i <= n; i++)
    for (j = 1; j <= i; j++)
        for (k = 1; k <= m; k++)
            C[i][j] += A[i - 1][k] * A[j - 1][k];""")
nest("syrk_unsigned", "flat", """
for (size_t a = 0; a < (size_t)n; a++)
    for (unsigned b = 0; b <= a; b++) {
        const size_t at = a * ld + b;
        C[at] = 0 * C[at];
        for (short c = 0; c < m; c++)
            C[at] += A[(size_t)a * ld + c] * A[b * ld + c];
    }""")
nest("syrk_unrolled", "fixed", """
for (i = 0; i < n; i++)
    for (j = 0; j <= i; j++) {
        for (s = 0, t = 0, k = 0; k < m - 1; k += 2) {
            s += A[i][k] * A[j][k];
            t += A[i][k + 1] * A[j][k + 1];
        }
        C[i][j] = s + t + A[i][m - 1] * A[j][m - 1];
    }""")
nest("cholesky_by_rows", "fixed", """
for (i = 0; i < n; i++) {
    for (j = 0; j < i; j++) {
        for (k = 0; k < j; k++)
            C[i][j] -= C[i][k] * C[j][k];
        C[i][j] /= C[j][j];
    }
    for (k = 0; k < i; k++)
        C[i][i] -= C[i][k] * C[i][k];
    C[i][i] = sqrt(C[i][i]);
}""")
nest("cholesky_right_looking", "vla", """
for (k = 0; k < n; k++) {
    C[k][k] = sqrt(C[k][k]);
    for (i = k + 1; i < n; i++)
        C[i][k] = C[i][k] / C[k][k];
    for (j = k + 1; j < n; j++)
        for (i = j; i < n; i++)
            C[i][j] = C[i][j] - C[i][k] * C[j][k];
}""")
nest("cholesky_left_looking", "flat", """
for (j = 0; j < n; j++) {
    for (k = 0; k < j; k++)
        for (i = j; i < n; i++)
            C[i + j * ld] -= C[i + k * ld] * C[j + k * ld];
    C[j + j * ld] = sqrtf(C[j + j * ld]);
    for (i = j + 1; i < n; i++)
        C[i + j * ld] /= C[j + j * ld];
}""", "float")
nest("cholesky_upper", "rows", """
for (k = 0; k < n; k++) {
    const real root = sqrt(C[k][k]);
    C[k][k] = root;
    for (j = k + 1; j < n; j++)
        C[k][j] /= root;
    for (i = k + 1; i < n; i++)
        for (j = i; j < n; j++)
            C[i][j] -= C[k][i] * C[k][j];
}""")
nest("cholesky_by_inverse", "fixed", """
for (j = 0; j < n; j++) {
    s = C[j][j];
    for (k = 0; k < j; k++)
        s -= C[j][k] * C[j][k];
    C[j][j] = sqrt(s);
    t = 1 / C[j][j];
    for (i = j + 1; i < n; i++) {
        s = C[i][j];
        for (k = 0; k < j; k++)
            s -= C[i][k] * C[j][k];
        C[i][j] = s * t;
    }
}""", "float")
nest("cholesky_into_another", "vla", """
for (i = 0; i < n; i++)
    for (j = 0; j <= i; j++) {
        real sum = 0.0;
        for (k = 0; k < j; k++)
            sum += C[i][k] * C[j][k];
        if (i == j)
            C[i][j] = sqrt(A[i][i] - sum);
        else
            C[i][j] = (A[i][j] - sum) / C[j][j];
    }""")
nest("cholesky_in_one_choice", "flat", """
for (i = 0; i < n; i++)
    for (j = 0; j < i + 1; j++) {
        s = 0;
        for (k = 0; k < j; k++)
            s = s + C[j * ld + k] * C[i * ld + k];
        C[i * ld + j] = i != j ? 1.0 / C[j * ld + j] * (A[i * ld + j] - s)
                               : sqrt(A[i * ld + i] - s);
    }""")
nest("cholesky_from_other_triangle", "fixed", """
for (i = 0; i < n; i++)
    for (j = i; j < n; j++) {
        for (s = A[i][j], k = i - 1; k >= 0; k--)
            s -= C[i][k] * C[j][k];
        if (j > i)
            C[j][i] = s / C[i][i];
        else
            C[i][i] = sqrt(s);
    }""")
nest("cholesky_after_copy", "rows", """
for (i = 0; i < n; i++)
    for (j = 0; j <= i; j++)
        C[i][j] = A[i][j];
for (k = 0; k < n; k++) {
    C[k][k] = sqrt(C[k][k]);
    for (i = k + 1; i < n; i++) {
        C[i][k] /= C[k][k];
        t = -C[i][k];
        for (j = k + 1; j <= i; j++)
            C[i][j] += t * C[j][k];
    }
}""")
nest("cholesky_in_macros", "flat", """
EACH(j, n) {
    EACH(k, j) AT(C, j, j) -= SQUARE(AT(C, j, k));
    AT(C, j, j) = ROOT(AT(C, j, j));
    for (i = j + 1; i < n; i++) {
        EACH(k, j) AT(C, i, j) -= AT(C, i, k) * AT(C, j, k);
        AT(C, i, j) /= AT(C, j, j);
    }
}""")
nest("cholesky_in_panels", "fixed", """
for (int p = 0; p < n; p += 4) {
    const int end = MIN(p + 4, n);
    for (k = p; k < end; k++) {
        C[k][k] = sqrt(C[k][k]);
        for (i = k + 1; i < n; i++)
            C[i][k] /= C[k][k];
        for (j = k + 1; j < end; j++)
            for (i = j; i < n; i++)
                C[i][j] -= C[i][k] * C[j][k];
    }
    for (i = end; i < n; i++)
        for (j = end; j <= i; j++)
            for (k = p; k < end; k++)
                C[i][j] -= C[i][k] * C[j][k];
}""")
