"""The library in NumPy and SciPy, through its C interface, on threads, and after a fork."""
import ctypes
import itertools
import multiprocessing
import os
import pathlib
import sys
import unittest
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from dropin import LIBRARY, preloaded, require_library
from harness import InFolder, execute
from matrices import assert_same, minimum_matrix, small_integers

NUMPY = """
import numpy as np, os, scipy.linalg as linalg
before = len(os.listdir("/proc/self/task"))
for n, kind in [(4, "f8"), (67, "f4"), (300, "f8"), (1100, "f4"), (2100, "f8")]:
    whole = np.random.default_rng(n).integers(-2, 3, (n, 9))
    a = whole.astype(kind)
    assert (a @ a.T == whole @ whole.T).all()
    k = np.minimum.outer(*[np.arange(1, n + 1, dtype=kind)] * 2)
    assert (np.linalg.cholesky(k) == np.tri(n)).all()
    sides = np.cumsum(np.cumsum(a[::-1], 0)[::-1], 0)
    assert (linalg.cho_solve(linalg.cho_factor(k), sides) == a).all()
print(len(os.listdir("/proc/self/task")) - before)
"""

WRONG_ARGUMENT = r"""#include <stdio.h>
void cblas_dsymm(int, int, int, int, int, double, double *, int, double *, int, double,
                 double *, int);
void dpotrf_(const char *, int *, double *, int *, int *);
void cblas_xerbla(int position, const char *name, const char *format)
{
    printf("%s %d ", name, position);
}
int main(void)
{
    double a[9] = {0};
    int n = 3, ld = 2, info = 0;
    cblas_dsymm(7, 141, 121, 1, 1, 1, a, 1, a, 1, 0, a, 1);
    cblas_dsymm(101, 141, 121, -1, 1, 1, a, 1, a, 1, 0, a, 1);
    cblas_dsymm(101, 141, 121, 1, 3, 1, a, 1, a, 3, 0, a, 2);
    dpotrf_("l", &n, a, &ld, &info);
    return -info;
}
"""


def integer(value):
    return ctypes.byref(ctypes.c_int(value))


def factor(n):
    """Whether the factor of the matrix of minima is all ones."""
    k, info = minimum_matrix(n), ctypes.c_int()
    ctypes.CDLL(LIBRARY).dpotrf_(b"U", integer(n), k.ctypes, integer(n), ctypes.byref(info))
    return info.value == 0 and (np.tril(k) == np.tri(n)).all()


class Programs(InFolder):
    def test_numpy_and_scipy(self):
        for threads in [1, 3]:
            started, bound = preloaded(sys.executable, "-c", NUMPY, threads=threads)
            self.assertLessEqual({"cblas_dsyrk", "cblas_ssyrk", "dpotrf_", "spotrs_"}, bound)
            self.assertEqual(int(started), threads - 1)

    def test_every_option_of_the_c_interface(self):
        library, one = ctypes.CDLL(LIBRARY), ctypes.c_double(1)
        for (n, m), (layout, order), upper, other in itertools.product(
                [(7, 5), (1030, 3), (130, 1100)], [(101, "C"), (102, "F")], [0, 1], [0, 1]):
            def operand(array):
                array = np.array(array, order=order)
                return array.ctypes.data_as(ctypes.c_void_p), array.shape[order == "C"]
            half = np.triu if upper else np.tril
            a, b = small_integers(n, m), small_integers(n, m)[::-1].copy()
            turn = np.transpose if other else np.asarray
            c = np.zeros((n, n), order=order)
            options = layout, 121 if upper else 122, 113 if other else 111, n, m, one
            library.cblas_dsyrk(*options, *operand(turn(a)), one, c.ctypes, n)
            library.cblas_dsyr2k(*options, *operand(turn(a)), *operand(turn(b)), one, c.ctypes, n)
            whole = a @ a.T + a @ b.T + b @ a.T
            assert_same(c, half(whole))
            product = np.zeros(turn(b).shape, order=order)
            library.cblas_dsymm(layout, 141 + other, options[1], *product.shape, one, *operand(c),
                                *operand(turn(b)), one, product.ctypes, product.shape[order == "C"])
            assert_same(product, turn(whole @ b))

    def test_a_zero_in_the_factor_leaves_no_false_solution(self):
        lower, sides, info = np.diag([1.0, 0, 1]), np.ones(3), ctypes.c_int(9)
        ctypes.CDLL(LIBRARY).dpotrs_(b"L", integer(3), integer(1), lower.ctypes, integer(3),
                                     sides.ctypes, integer(3), ctypes.byref(info))
        self.assertEqual((info.value, np.isnan(sides).all()), (0, True))

    def test_a_program_that_links_it_is_told_of_wrong_arguments(self):
        pathlib.Path("main.c").write_text(WRONG_ARGUMENT)
        execute("cc", "main.c", LIBRARY)
        done = execute("./a.out", status=4, env={**os.environ, "LD_LIBRARY_PATH": LIBRARY.parent})
        self.assertEqual(done.stdout.split()[1::2], ["1", "4", "13"])
        self.assertIn("argument 4 of DPOTRF", done.stderr)

    def test_threads_and_forks(self):
        sizes = [150 + 7 * i for i in range(60)]
        with ThreadPoolExecutor(4) as threads:
            results = threads.map(factor, sizes)
            with multiprocessing.get_context("fork").Pool(2) as children:
                self.assertTrue(all(children.map_async(factor, sizes[:8]).get(60)))
            self.assertTrue(all(results))


if __name__ == "__main__":
    require_library()
    unittest.main()
