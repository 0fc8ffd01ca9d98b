"""A rewritten nest means what the original does. The original, compiled, is the oracle."""
import ctypes
import unittest

import numpy as np

from harness import InFolder
from nests import NESTS
from rig import LD, M, N, assert_same, call, load, matrix, operands, rewrite

BY_NAME = {it.name: it for it in NESTS}


class Meaning(InFolder):
    def prepare(self, nests, options="", **build):
        reports = rewrite(nests, options)
        for it in nests:
            self.assertEqual(len(reports[it.name]), 1, (it.name, reports[it.name]))
            self.assertRegex(reports[it.name][0], "^rewritten: " + it.name.split("_")[0], it.name)
        self.before, self.after = load("before.c"), load("after.c", **build)

    def agree(self, it, source, result, by_kernel=True, **arguments):
        after = call(self.after, it, source, result, **arguments)
        assert_same(it, after, call(self.before, it, source, result, **arguments))
        self.assertEqual(after.by_kernel, by_kernel, (it.name, arguments))
        return matrix(after.result)

    def agree_on_special_values(self, it):
        for value in [np.nan, np.inf, 0, -100]:
            for row, column in [(0, 0), (7, 7), (N - 1, N - 1), (9, 4), (4, 9)]:
                source, result = operands(it)
                matrix(result)[row, column] = value
                if it.name.startswith("cholesky") or np.isnan(value):
                    matrix(source)[row, column] = value
                self.agree(it, source, result, beta=0)

    def test_every_nest(self):
        self.assertGreaterEqual(len(NESTS), 25)
        self.prepare(NESTS)
        for it in NESTS:
            source, result = operands(it)
            self.assertFalse(np.array_equal(self.agree(it, source, result), matrix(result)))
            self.agree_on_special_values(it)
            self.agree(it, source, result, by_kernel=False, sizes=(N - 1, M, LD))

    def test_other_kernels_and_compilers(self):
        nests = [BY_NAME[name] for name in
                 ["syrk_beta_apart", "cholesky_by_rows", "cholesky_left_looking"]]
        for options, compiler, flags in [("-S 15", "clang", ["-O1"]),
                                         ("--target sse2", "gcc", ["-O1", "-std=c99"]),
                                         ("-S 3000 --target scalar", "gcc", ["-O0"])]:
            self.prepare(nests, options, compiler=compiler, flags=flags)
            for it in nests:
                self.agree(it, *operands(it))
                self.agree_on_special_values(it)

    def test_the_guard_falls_back(self):
        scaled, flat, copying = nests = [BY_NAME[name] for name in [
            "syrk_scaled_by_row", "syrk_hoisted_factor", "cholesky_into_another"]]
        self.prepare(nests)
        for it in nests:
            self.agree(it, *operands(it), by_kernel=False, aliased=True)
        source, result = operands(scaled)
        self.agree(flat, source, result, sizes=(N, M, N))
        for stride in [N - 1, 0, -1]:
            self.agree(flat, source, result, by_kernel=False, sizes=(N, M, stride))
        self.agree(scaled, source, result, by_kernel=False, sizes=(N, M + 1, LD))
        for alpha in [0, np.inf, np.nan, 1e-320]:
            self.agree(scaled, source, result, by_kernel=False, alpha=alpha)
        self.agree(scaled, source * 1e-200, result, by_kernel=False, alpha=1e-200)
        self.agree(scaled, source * 1e200, result, by_kernel=False, alpha=1)
        self.agree(scaled, source * 1e200, result, by_kernel=False, alpha=1e-300)
        self.agree(scaled, source * 1e-200, result * 1e-100, by_kernel=False, alpha=1e300)
        matrix(source)[3, 3] = matrix(result)[5, 2] = np.nan
        after = self.agree(scaled, source, result, by_kernel=False, alpha=0, beta=0)
        self.assertTrue(np.isnan([after[8, 3], after[5, 2]]).all())

    def test_without_memory_the_loops_run(self):
        nests = [BY_NAME["syrk_scaled_by_row"], BY_NAME["cholesky_into_another"]]
        self.prepare(nests, "-S 100")
        ctypes.c_int.in_dll(self.after, "starved").value = 1
        for it in nests:
            self.agree(it, *operands(it), beta=0)


if __name__ == "__main__":
    unittest.main()
