"""Batches, kept threads and the least code, called from Python and held to NumPy's results."""
import ctypes
import glob
import itertools
import unittest

import numpy as np
import scipy.linalg

from harness import InFolder, execute, trigen

SIZE, POINTER = ctypes.c_size_t, ctypes.c_void_p
ARGUMENT_ERROR = -1
NAMES = itertools.count()


class Store(ctypes.Structure):
    _fields_ = [(name, POINTER) for name in ["read", "write", "wait", "user", "memory", "ld"]]


class Call(ctypes.Structure):
    _fields_ = [("workspace", POINTER), ("reports", ctypes.c_uint64 * 8), ("team", POINTER),
                ("threads", ctypes.c_int)]


def library(problem, optimisation="-O2"):
    folder = f"k{next(NAMES)}"
    trigen(f"emit {problem} --name kernel --standalone -o {folder}")
    execute("cc", optimisation, "-Wall", "-Wextra", "-Wconversion", "-Werror", "-shared", "-fPIC",
            "-pthread", *glob.glob(f"{folder}/*.c"), "-lm", "-o", f"{folder}/k.so")
    return ctypes.CDLL(f"./{folder}/k.so")


def definite(count, n, dtype="f8"):
    a = np.random.default_rng(n).uniform(-1, 1, (count, n, n))
    return (a @ a.transpose(0, 2, 1) + n * np.eye(n)).astype(dtype)


def array(one):
    return POINTER(one.ctypes.data), SIZE(one.strides[-2] // one.itemsize)


def batch(many):
    return *array(many), SIZE(many.strides[0] // many.itemsize)


def assert_close(got, expected):
    np.testing.assert_allclose(got, expected, rtol=0, atol=100 * np.finfo(got.dtype).eps,
                               equal_nan=False)


class Batches(InFolder):
    def test_factors_with_a_status_for_each(self):
        for n, dtype, options in [(6, "f8", ""), (9, "f4", "--type f32 --uplo upper"),
                                  (3, "f8", "--target sse2,scalar"), (20, "f8", "-S 100")]:
            kernel, given = library(f"cholesky -n {n} --batch {options}"), definite(43, n, dtype)
            expected = np.linalg.cholesky(given.astype("f8"))
            given[5, 1, 1], given[41, n - 1, n - 1] = -1, np.nan
            tiny = np.finfo(dtype).tiny / 64
            given[17], expected[17] = tiny * np.eye(n), np.eye(n)
            padded = np.full((43, n + 1, n + 2), 7, dtype)
            kept = np.tri(n, dtype=bool).T if "upper" in options else np.tri(n, dtype=bool)
            padded[:, :n, :n][:, kept] = given[:, kept]
            status = np.full(43, 99, "i")
            self.assertEqual(kernel.kernel_batch(SIZE(43), *batch(padded), status.ctypes, None), 2)
            self.assertEqual({i: s for i, s in enumerate(status) if s}, {5: 2, 41: n})
            padded[17, :n, :n][kept] /= np.sqrt(tiny)
            expected = expected.transpose(0, 2, 1) if "upper" in options else expected
            assert_close(padded[status == 0, :n, :n][:, kept], expected[status == 0][:, kept])
            padded[:, :n, :n][:, kept] = 7
            self.assertTrue((padded == 7).all())
            self.assertEqual(kernel.kernel_batch(SIZE(9), None, SIZE(n), SIZE(0), None, None),
                             ARGUMENT_ERROR)

    def test_solves(self):
        factors = np.linalg.cholesky(definite(21, 5))
        sides = np.random.default_rng(1).uniform(-1, 1, (21, 5, 2))
        turned = np.ascontiguousarray
        for problem, stored, expected in [
                ("solve", turned, np.linalg.solve(factors @ factors.transpose(0, 2, 1), sides)),
                ("trsm --transpose --layout col", lambda x: turned(x.transpose(0, 2, 1)),
                 np.linalg.solve(factors.transpose(0, 2, 1), sides))]:
            kernel = library(f"{problem} -n 5 -m 2 --batch")
            triangles, b = stored(factors.copy()), stored(sides.copy())
            triangles[6, 3, 3], expected[6] = 0, sides[6]
            status = np.zeros(21, "i")
            self.assertEqual(
                kernel.kernel_batch(SIZE(21), *batch(triangles), *batch(b), status.ctypes, None), 1)
            self.assertEqual(status[6], 4)
            assert_close(b, stored(expected))

    def test_one_source_for_all(self):
        a, c = np.arange(12.).reshape(3, 4), definite(5, 3)
        expected = np.tril(2 * a @ a.T + c) + np.triu(c, 1)
        kernel = library("syrk -n 3 -m any --batch")
        self.assertEqual(kernel.kernel_batch(SIZE(5), SIZE(4), ctypes.c_double(2), *array(a),
                                             SIZE(0), ctypes.c_double(1), *batch(c), None, None), 0)
        np.testing.assert_allclose(c, expected, rtol=1e-14)


class Teams(InFolder):
    def test_the_bits_do_not_depend_on_the_threads(self):
        given = definite(1, 259)[0]
        for options in "", "-S 20000":
            alone = given.copy()
            self.assertEqual(library(f"cholesky -n 259 {options}").kernel(*array(alone), None), 0)
            assert_close(np.tril(alone) / 20, scipy.linalg.cholesky(given, lower=True) / 20)
            kernel = library(f"cholesky -n 259 --threads 2 {options}")
            kernel.tg_team_create.restype = POINTER
            team = kernel.tg_team_create(3)
            for call in Call(team=team), Call(team=team), Call(threads=1), Call(threads=5):
                a = given.copy()
                store = ctypes.byref(Store(memory=a.ctypes.data, ld=259))
                self.assertEqual(kernel.kernel_io(store, store, ctypes.byref(call)), 0)
                np.testing.assert_array_equal(a, alone)
            kernel.tg_team_free(POINTER(team))

    def test_symm_packs_its_matrix_alike_for_every_part_of_m(self):
        """On stores, as threads take it, M is cut into parts, of which the last is short."""
        kernel, one = library("symm -n any --max-n 70 -m any", "-O0"), ctypes.c_double(1)
        for n, m in (41, 790), (24, 49), (70, 48):
            a, b = definite(1, n)[0], np.random.default_rng(m).uniform(-1, 1, (n, m))
            lower, whole, parts = np.tril(a), b.copy(), b.copy()
            self.assertEqual(kernel.kernel(SIZE(n), SIZE(m), one, *array(lower), *array(b), one,
                                           *array(whole), None), 0)
            assert_close(whole / n, (a @ b + b) / n)
            stores = [ctypes.byref(Store(memory=it.ctypes.data, ld=it.shape[1]))
                      for it in (lower, b, parts)]
            self.assertEqual(kernel.kernel_io(SIZE(n), SIZE(m), one, *stores[:2], one, stores[2],
                                              None), 0)
            np.testing.assert_array_equal(parts, whole)


class LeastCode(InFolder):
    def test_without_a_budget_it_takes_arrays_alone(self):
        kernel, a = library("cholesky -n 6 --compact", "-Os"), definite(1, 6)[0]
        expected = np.linalg.cholesky(a)
        self.assertEqual(kernel.kernel(*array(a), None), 0)
        assert_close(np.tril(a), expected)
        self.assertEqual(kernel.kernel(POINTER(a.ctypes.data), SIZE(5), None), ARGUMENT_ERROR)
        self.assertFalse(hasattr(kernel, "kernel_io"))

    def test_zero_scalars_read_nothing(self):
        kernel, c = library("syrk -n 3 -m any --compact", "-Os"), np.ones((3, 3))
        for m, alpha, beta in (5, 0, 2), (0, 1, 3):
            self.assertEqual(kernel.kernel(SIZE(m), ctypes.c_double(alpha), None, SIZE(0),
                                           ctypes.c_double(beta), *array(c), None), 0)
        np.testing.assert_array_equal(c, 1 + 5 * np.tri(3))


if __name__ == "__main__":
    unittest.main()
