"""The order of sums, and the ends of the range of numbers."""
import ctypes
import glob
import itertools
import pathlib
import unittest

import numpy as np

from harness import execute, trigen, trigen_json
from matrices import Run, assert_same, minimum_matrix, scaled_residual


def syrk_in_order(a, alpha):
    c = np.zeros((len(a), len(a)), a.dtype)
    for column in a.T:
        c += np.outer(a.dtype.type(alpha) * column, column)
    return np.tril(c)


def cholesky_in_order(k):
    k = k.copy()
    for p in range(len(k)):
        k[p, p] = np.sqrt(k[p, p])
        k[p + 1:, p] /= k[p, p]
        k[p + 1:, p + 1:] -= np.outer(k[p + 1:, p], k[p + 1:, p])
    return np.tril(k)


class ExactOrder(Run):
    def test_syrk_gives_the_naive_loops_bits(self):
        a = np.random.default_rng(1).standard_normal((101, 300)).astype("f4")
        for options in ["", "-S 15 --schedule tbs", "-S 3000 --schedule plane --threads 1",
                        "-S 2500 --threads 3 --schedule square", "-S 500 --panel 3 --target sse2"]:
            result, _ = self.run_on(a, f"syrk --exact-order --lower --alpha 0.3 {options}")
            assert_same(result, syrk_in_order(a, 0.3))

    def test_cholesky_gives_the_naive_loops_bits(self):
        a = np.random.default_rng(1).standard_normal((150, 200))
        for order, options in [("C", ""), ("C", "-S 15 --schedule lbc"), ("F", "-S 28"),
                               ("F", "-S 3000 --threads 3"), ("C", "-S 4000 --block 37")]:
            k = np.asarray(a @ a.T, order=order)
            assert_same(self.run_on(k, f"cholesky --exact-order {options}")[0],
                        cholesky_in_order(k))

    def test_an_order_may_then_not_reverse_a_sum(self):
        pathlib.Path("o").write_text("{ update[i, j, p] -> [-p] }")
        trigen("verify syrk -n 3 -m 3 --order o")
        self.refuses("verify syrk -n 3 -m 3 --order o --exact-order", "must come before", status=1)


class Range(Run):
    def test_a_long_sum_of_ones_does_not_stall(self):
        for options in ["", "--schedule square -S 300"]:
            result, _ = self.run_on(np.ones((1, 20 << 20), "f4"), f"syrk {options}")
            self.assertEqual(result[0, 0], 20 << 20)

    def test_a_long_sum_has_panels_on_every_target(self):
        for target, n, budget in itertools.product(["avx512", "avx2", "neon", "scalar"], [1, 5, 40],
                                                   [33, 100, 150, 300, 700, 2047]):
            line = f"plan syrk -n {n} -m {1 << 20} --type f32 --target {target} -S {budget}"
            self.assertGreaterEqual(trigen_json(f"{line} --schedule square")["panel"], 8, line)

    def test_scalars_are_rounded_to_the_type_before_planning(self):
        a = np.ones((5, 3), "f4")
        self.assertEqual(self.run_on(a, "syrk --alpha 0")[1]["loads"], 0)
        self.refuses("run syrk in.npy -o out.npy --alpha 1e-60", "underflows f32")
        self.refuses("run syrk in.npy -o out.npy --alpha 1e60", "--alpha", "f32")

    def test_pivots_whose_inverses_overflow_or_underflow(self):
        for n in [14, 59, 67, 303]:
            trigen(f"emit cholesky -n {n} --name chol -o {n} --standalone")
            execute("cc", "-O2", "-shared", "-fPIC", *glob.glob(f"{n}/*.c"), "-lm", f"-o{n}.so")
            chol = ctypes.CDLL(f"./{n}.so").chol
            for scale in [2.0**-1040, 2.0**1014]:
                k = minimum_matrix(n) * scale
                k[n // 2, n // 2] += 2.0**1023 if scale > 1 else 0
                factor = k.copy()
                self.assertEqual(chol(factor.ctypes, ctypes.c_size_t(n), None), 0)
                self.assertLess(scaled_residual(k.astype(np.longdouble), np.tril(factor)), 30)


if __name__ == "__main__":
    unittest.main()
