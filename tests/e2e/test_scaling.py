"""Badly scaled matrices, on every way to factor them, against reference LAPACK."""
import ctypes
import glob
import unittest

import numpy as np

from emulation import emulate_if_needed
from harness import InFolder, execute, trigen
from reference import reference_factor, require_reference
from signatures import parse_problem

# Those that scale by an inverse: squares of four lanes, whole vectors, and packed panels.
PROBLEMS = ["-n 14 --target avx2", "-n 23 --target avx512", "-n 67 -S 3000 --target avx2"]


def graded(n, dtype, seed):
    """Gives D·K·D for a well-conditioned K, with several diagonals D that reach the type's ends."""
    limits, random = np.finfo(dtype), np.random.default_rng(seed)
    k = random.uniform(-1, 1, (n, n)) / (2 * n)
    k = (k + k.T + np.eye(n)).astype(np.longdouble)
    least, most = limits.minexp // 2 + 8, limits.maxexp // 2 - 1
    for powers in [[least] * n, [most] * n, random.choice([least, most - 1], n),
                   random.integers(least, most, n), np.linspace(most, least, n).astype(int)]:
        d = np.ldexp(np.longdouble(1), powers)
        yield (k * d * d[:, None]).astype(dtype)


def weakly_coupled(n, dtype, p, with_fill):
    """Row p + 1 meets the huge pivot p in a tiny element. The factor has normal numbers there, but
    that element over the pivot underflows. With fill, it alone decides elements of later rows."""
    half = np.finfo(dtype).maxexp // 2
    k = np.eye(n, dtype=dtype) * 3
    k[p, p], k[p + 1, p] = 1.3 * 2.0**(2 * half - 8), 1.7 * 2.0**(-half // 2)
    k[p + 2:, p] = 2.0**(half - 8) * with_fill
    return k + np.tril(k, -1).T


class Scaling(InFolder):
    def build(self, problem, name):
        trigen(f"emit cholesky {problem} --name chol --standalone -o {name}")
        flags = emulate_if_needed(f"{name}/chol.c", parse_problem(f"cholesky {problem}").target)
        execute("gcc", "-shared", "-fPIC", *flags, f"{name}/chol.c",
                *glob.glob(f"{name}/tg_[sw]*.c"), "-lm", "-o", f"{name}.so")
        chol = ctypes.CDLL(f"./{name}.so").chol

        def factor(matrix):
            copy = matrix.copy()
            self.assertEqual(chol(copy.ctypes, ctypes.c_size_t(len(copy)), None), 0)
            return np.tril(copy)
        return factor

    def assert_near(self, actual, matrix, by_row, roundings=64):
        """The error is relative to each element, or to the diagonal element of its row."""
        expected, info = reference_factor(matrix, "lower")
        expected = np.tril(expected)
        self.assertEqual(info, 0)
        size = np.diag(expected)[:, None] if by_row else np.abs(expected)
        wrong = ~(np.abs(actual - expected) <= size * (roundings * np.finfo(matrix.dtype).eps))
        self.assertFalse(wrong.any(), f"{actual[wrong][:3]} is not {expected[wrong][:3]}")

    def check(self, factor, n, dtype, with_fill):
        for matrix in graded(n, dtype, n):
            self.assert_near(factor(matrix), matrix, by_row=True)
        for p in range(n - 2):
            matrix = weakly_coupled(n, dtype, p, with_fill)
            self.assert_near(factor(matrix), matrix, by_row=False)
        # Subnormal numbers have fewer digits, for LAPACK too.
        matrix = ((1 + n * np.eye(n)) * np.finfo(dtype).tiny / 256).astype(dtype)
        self.assert_near(factor(matrix), matrix, by_row=True, roundings=1024)

    def test_the_factor_is_lapacks(self):
        for index, problem in enumerate(PROBLEMS):
            for dtype, name in [("f8", "f64"), ("f4", "f32")]:
                with self.subTest(problem=problem, type=name):
                    factor = self.build(f"{problem} --type {name}", f"{name}_{index}")
                    # The manual states that whole vectors may drop the fill.
                    self.check(factor, int(problem.split()[1]), dtype, "avx512" not in problem)


class ExtremeDiagonals(InFolder):
    def test_trsm_needs_no_reciprocal(self):
        """L and B are one scale times small integers, so every step is exact."""
        for n, options in [(9, ""), (40, "-S 3000"), (140, "")]:
            trigen(f"emit trsm -n {n} -m 5 {options} --name trsm --standalone -o {n}")
            execute("gcc", "-shared", "-fPIC", *glob.glob(f"{n}/*.c"), "-o", f"{n}.so")
            trsm = ctypes.CDLL(f"./{n}.so").trsm
            for scale in [2.0**-1060, 3 * 2.0**1022]:
                triangle = scale * (np.eye(n) - np.eye(n, k=-1))
                b = triangle @ np.ones((n, 5))
                self.assertEqual(trsm(triangle.ctypes, ctypes.c_size_t(n), b.ctypes,
                                      ctypes.c_size_t(5), None), 0)
                np.testing.assert_array_equal(b, 1)


if __name__ == "__main__":
    require_reference()
    unittest.main()
