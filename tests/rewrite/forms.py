"""Nests that test their pivots, run pointers, call helpers, or are of the other kernels. Importing
this adds them to NESTS."""
from nests import NESTS, nest

__all__ = ["NESTS"]

# Tests of the pivot
nest("cholesky_returns", "flat", """
for (j = 0; j < n; j++) {
    s = C[j * ld + j];
    for (k = 0; k < j; k++)
        s -= C[j * ld + k] * C[j * ld + k];
    if (!(s > DBL_EPSILON) || isinf(s)) {
        effects += __LINE__;
        return j + 1;
    }
    C[j * ld + j] = sqrt(s);
    for (i = j + 1; i < n; i++) {
        for (k = 0; k < j; k++)
            C[i * ld + j] -= C[i * ld + k] * C[j * ld + k];
        C[i * ld + j] /= C[j * ld + j];
    }
}""")
nest("cholesky_breaks", "vla", """
for (k = 0; k < n; k++) {
    C[k][k] = sqrtf(C[k][k]);
    if (isnan(C[k][k]) || C[k][k] < 0.01f * alpha)
        break;
    for (i = k + 1; i < n; i++)
        C[i][k] /= C[k][k];
    for (i = k + 1; i < n; i++)
        for (j = k + 1; j <= i; j++)
            C[i][j] -= C[i][k] * C[j][k];
}""", "float")
nest("cholesky_flag_ends_loops", "fixed", """
for (i = 0; i < n && !info; i++)
    for (j = 0; j <= i && info == 0; j++) {
        s = A[i][j];
        for (k = 0; k < j; k++)
            s -= C[i][k] * C[j][k];
        if (j < i)
            C[i][j] = s / C[j][j];
        else if (s > 0)
            C[i][i] = sqrt(s);
        else
            info = i + 1;
    }""")
nest("cholesky_flag_goes_on", "rows", """
for (j = 0; j < n; j++) {
    t = 0;
    for (k = 0; k < j; k++) {
        s = 0;
        for (i = 0; i < k; i++)
            s += C[k][i] * C[j][i];
        s = (A[j][k] - s) / C[k][k];
        C[j][k] = s;
        t = t + s * s;
    }
    t = A[j][j] - t;
    ok = ok & (t > 0);
    C[j][j] = sqrt(t > 0 ? t : 0);
    for (k = j + 1; k < n; k++)
        C[j][k] = 0;
}""")
nest("cholesky_breaks_twice", "flat", """
for (i = 0; i < n; i++) {
    for (j = i; j < n; j++) {
        s = AT(C, i, j);
        for (k = 0; k < i; k++)
            s -= AT(C, k, i) * AT(C, k, j);
        if (i == j && s <= 0) {
            ok = false;
            break;
        }
        AT(C, i, j) = i == j ? sqrt(s) : s / AT(C, i, i);
    }
    if (!ok)
        break;
}""")
nest("trsm_tests_its_divisor", "fixed", """
for (i = n - 1; i >= 0; i--) {
    if (fabs(A[i][i]) < 1e-9)
        return -1;
    for (j = 0; j < m; j++) {
        s = B[i][j];
        for (k = i + 1; k < n; k++)
            s -= A[i][k] * C[k][j];
        C[i][j] = s / A[i][i];
    }
}""")

# Running pointers, and pointers to a row
nest("syrk_steps_in_place", "flat", """
for (i = 0; i < n; i++, x += ld, C += ld - i) {
    const real *y = A;
    for (j = 0; j <= i; j++) {
        const real *p = x;
        int left;
        for (s = 0, left = m; left--;)
            s += *p++ * *y++;
        y += ld - m;
        C[j] = s;
    }
    C += i + 1;
}""", before="const real *x = A;")
nest("syrk_to_an_end", "flat", """
for (const real *x = A; x != end; x += ld) {
    real *c = C;
    const real *y = A;
    while (y <= x) {
        const real *p = x, *q = y;
        while (p < x + m)
            *c += alpha * *p++ * *q++;
        c++, y += ld;
    }
    C += ld;
}""", "float", before="const real *end = A + n * ld;")
nest("cholesky_row_pointers", "fixed", """
for (i = 0; i < n; i++) {
    real *row = C[i];
    for (j = 0; j <= i; j++) {
        const real *other = &C[j][0];
        s = *(row + j);
        for (k = 0; k < j; k++)
            s -= row[k] * other[k];
        if (j == i) {
            row[i] = sqrt(s);
            continue;
        }
        row[j] = s / other[j];
    }
}""")
nest("cholesky_running_indices", "flat", """
for (k = 0; k < n; k++, kk += ld + 1) {
    C[kk] = sqrt(C[kk]);
    for (j = 1; j < n - k; j++)
        C[kk + j] /= C[kk];
    int ii = kk;
    for (i = 1; i < n - k; i++) {
        ii += ld;
        for (j = i; j < n - k; j++)
            C[ii + j] -= C[kk + i] * C[kk + j];
    }
}""", before="int kk = 0;")

# Weights, and a diagonal in a vector of its own
nest("syrk_weighted_normal_equations", "flat", """
for (k = 0; k < m; k++)
    for (i = 0; i < n; i++) {
        t = w[k] * A[k * ld + i];
        for (j = i; j < n; j++)
            C[i * ld + j] += t * A[k * ld + j];
    }""")
nest("syrk_weights_in_a_column", "vla", """
for (i = 0; i < n; i++)
    for (j = 0; j <= i; j++) {
        s = 0;
        for (k = 0; k < m; k++)
            s += A[i][k] * A[j][k] * B[k][2];
        C[i][j] = beta * C[i][j] - alpha * s;
    }""", "float")
nest("cholesky_diagonal_apart", "pointers", """
for (i = 1; i <= n; i++)
    for (j = i; j <= n; j++) {
        for (s = C[i][j], k = i - 1; k >= 1; k--)
            s -= C[i][k] * C[j][k];
        if (i == j) {
            if (s <= 0.0)
                noisy(s);
            d[i] = sqrt(s);
        } else
            C[j][i] = s / d[i];
    }""")
nest("cholesky_diagonal_first", "flat", """
for (j = 0; j < n; j++) {
    d[j] = A[j * ld + j];
    for (k = 0; k < j; k++)
        d[j] -= C[k * ld + j] * C[k * ld + j];
    d[j] = sqrt(d[j]);
    for (i = j + 1; i < n; i++) {
        t = A[i * ld + j];
        for (k = 0; k < j; k++)
            t -= C[k * ld + i] * C[k * ld + j];
        C[j * ld + i] = t / d[j];
    }
}""")

# Mirror images, and whole squares
nest("syrk_mirrored_after", "flat", """
for (i = 0; i < n; i++)
    for (j = i; j < n; j++)
        for (k = 0; k < m; k++)
            C[i * ld + j] += A[k * ld + i] * A[k * ld + j];
for (i = 1; i < n; i++)
    for (j = 0; j < i; j++)
        C[i * ld + j] = C[j * ld + i];""")
nest("syrk_stored_twice", "rows", """
for (i = 0; i < n; i++)
    for (j = 0; j <= i; j++) {
        for (s = 0, k = 0; k < m; k++)
            s += A[i][k] * A[j][k];
        C[i][j] = s / m;
        C[j][i] = s / m;
    }""", "float")
nest("syrk_stored_in_a_chain", "pointers", """
for (i = 0; i < n; i++)
    for (j = i; j < n; j++) {
        s = t = 0;
        for (k = 0; k < m; k++)
            s += A[k][i] * A[k][j];
        C[i][j] = C[j][i] = alpha * s;
    }""")
nest("syrk_square_of_its_own", "fixed", """
for (i = 0; i < n; i++) {
    for (j = 0; j < n; j++)
        C[i][j] *= beta;
    for (k = 0; k < m; k++)
        for (j = 0; j < n; j++)
            C[i][j] += alpha * A[k][i] * A[k][j];
}""")
nest("syrk_square_from_another", "vla", """
for (j = 0; j < n; j++)
    for (i = 0; i < n; i++) {
        C[i][j] = B[j][i];
        for (k = 0; k < m; k++)
            C[i][j] -= A[i][k] * A[j][k];
    }""")
nest("cholesky_in_both_halves", "fixed", """
for (i = 0; i < n; i++)
    for (j = 0; j <= i; j++) {
        s = A[i][j];
        for (k = 0; k < j; k++)
            s -= C[i][k] * C[k][j];
        C[i][j] = i == j ? sqrt(s) : s / C[j][j];
        C[j][i] = C[i][j];
    }""")

# Arrays of pointers to rows
nest("syrk_of_rows", "pointers", """
for (i = 0; i < n; i++)
    for (j = 0; j <= i; j++) {
        C[i][j] = 0;
        for (k = 0; k < m; k++)
            C[i][j] += A[k][i] * A[k][j];
    }""", "float")
nest("cholesky_of_rows", "pointers", """
for (real **row = C; row < C + n; row++) {
    real *x = *row;
    for (j = 0; j <= row - C; j++) {
        const real *y = C[j];
        s = B[row - C][j];
        for (k = 0; k < j; k++)
            s -= x[k] * y[k];
        x[j] = j == row - C ? sqrt(s) : s / y[j];
    }
}""")

# Helpers
nest("cholesky_by_dots", "rows", """
for (i = 0; i < n; i++)
    for (j = 0; j <= i; j++)
        C[i][j] = i == j ? sqrt(C[i][i] - help(i, C[i], C[i]))
                         : (C[i][j] - help(j, C[i], C[j])) / C[j][j];""", helpers="""
static real help(int count, const real x[], const real *y)
{
    real sum = 0;
    while (count-- > 0)
        sum += *x++ * *y++;
    return sum;
}""")
nest("syrk_by_axpy", "flat", """
for (k = 0; k < m; k++)
    for (i = 0; i < n; i++)
        help(i + 1, alpha * A[aid(k, i, ld)], A + aid(k, 0, ld), &C[aid(i, 0, ld)]);""", helpers="""
static inline size_t aid(int row, int column, size_t stride) { return row * stride + column; }
static void help(size_t count, real a, const real *x, real *y)
{
    for (size_t i = 0; i < count; i++)
        y[i] += a * x[i];
}""")

# Covariances
nest("syrk_centred_rows", "vla", """
for (i = 0; i < n; i++)
    for (j = i; j < n; j++) {
        s = 0;
        for (k = 0; k < m; k++)
            s += (A[i][k] - w[i]) * (A[j][k] - w[j]);
        C[i][j] = s / (m - 1);
        C[j][i] = C[i][j];
    }""")
nest("syrk_centred_and_weighted", "pointers", """
for (k = 0; k < m; k++)
    for (i = 0; i < n; i++) {
        const real x = A[k][i] - B[1][i];
        for (j = 0; j <= i; j++) {
            t = A[k][j] - B[1][j];
            C[i][j] += w[k] * x * t;
        }
    }""")

# The other kernels
nest("syr2k_by_rows", "fixed", """
for (i = 0; i < n; i++) {
    for (j = 0; j <= i; j++)
        C[i][j] *= beta;
    for (k = 0; k < m; k++)
        for (j = 0; j <= i; j++)
            C[i][j] += A[j][k] * alpha * B[i][k] + B[j][k] * alpha * A[i][k];
}""")
nest("syr2k_square_of_mixed_orders", "flat", """
for (i = 0; i < n; i++)
    for (j = 0; j < n; j++) {
        for (s = 0, k = 0; k < m; k++) {
            s += AT(A, k, i) * AT(B, j, k);
            s += AT(B, i, k) * AT(A, k, j);
        }
        AT(C, i, j) = s;
    }""", "float")
nest("symm_in_one_sweep", "vla", """
for (i = 0; i < n; i++)
    for (j = 0; j < m; j++) {
        t = 0;
        for (k = 0; k < i; k++) {
            C[k][j] += alpha * B[i][j] * A[i][k];
            t += B[k][j] * A[i][k];
        }
        C[i][j] = beta * C[i][j] + alpha * B[i][j] * A[i][i] + alpha * t;
    }""")
nest("symm_from_the_right", "pointers", """
for (i = 0; i < m; i++)
    for (j = 0; j < n; j++) {
        s = 0;
        for (k = 0; k < n; k++)
            s += k < j ? B[i][k] * A[k][j] : B[i][k] * A[j][k];
        C[i][j] = s;
    }""")
nest("trmm_unit_transposed", "fixed", """
for (i = 0; i < n; i++)
    for (j = 0; j < m; j++) {
        for (k = i + 1; k < n; k++)
            C[i][j] += A[k][i] * C[k][j];
        C[i][j] = alpha * C[i][j];
    }""")
nest("trmm_into_another", "flat", """
for (j = 0; j < m; j++)
    for (i = 0; i < n; i++) {
        C[i + j * ld] = 0;
        for (k = 0; k <= i; k++)
            C[i + j * ld] += A[i * ld + k] * B[k * ld + j];
    }""", "float")
nest("trsm_by_updates", "rows", """
for (k = 0; k < n; k++) {
    for (j = 0; j < m; j++)
        C[k][j] /= A[k][k];
    for (i = k + 1; i < n; i++)
        for (j = 0; j < m; j++)
            C[i][j] -= A[i][k] * C[k][j];
}""")
nest("trsm_scaled_from_the_right", "flat", """
for (j = 0; j < m; j++)
    for (i = n - 1; i >= 0; i--) {
        t = alpha * AT(C, j, i);
        for (k = n - 1; k > i; k--)
            t -= AT(C, j, k) * AT(A, k, i);
        AT(C, j, i) = t / AT(A, i, i);
    }""")
nest("trsm_unit", "vla", """
for (i = 1; i < n; i++)
    for (k = 0; k < i; k++)
        for (j = 0; j < m; j++)
            C[i][j] -= A[i][k] * C[k][j];""", "float")
