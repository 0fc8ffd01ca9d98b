"""A rewritten nest means what the original does. The original, compiled, is the oracle."""
import ctypes
import itertools
import unittest

import numpy as np

from forms import NESTS
from harness import InFolder
from rig import A, B, C, D, LD, M, N, W, assert_same, call, load, matrix, operands, rewrite

BY_NAME = {it.name: it for it in NESTS}
TESTING = [it for it in NESTS if any(word in it.body for word in ["return", "ok", "info", "noisy"])
           or it.name == "cholesky_breaks"]


def named(*names):
    return [BY_NAME[name] for name in names]


class Meaning(InFolder):
    def prepare(self, nests, options="", **build):
        reports = rewrite(nests, options)
        for it in nests:
            self.assertEqual(len(reports[it.name]), 1, (it.name, reports[it.name]))
            self.assertRegex(reports[it.name][0], f"^rewritten: {it.name.split('_')[0]} ", it.name)
        self.before, self.after = load("before.c"), load("after.c", **build)

    def agree(self, it, arrays, by_kernel=True, **arguments):
        """`by_kernel` is None where either may run."""
        after = call(self.after, it, arrays, **arguments)
        assert_same(it, after, call(self.before, it, arrays, **arguments))
        if by_kernel is not None:
            self.assertEqual(after.by_kernel, by_kernel, (it.name, arguments))
        return after

    def agree_on_special_values(self, it):
        for value, place in itertools.product([np.nan, np.inf, 0, -100],
                                              [(0, 0), (7, 7), (M - 1, M - 1), (9, 4), (4, 9)]):
            for index in [A, B, C, W] if place == (0, 0) else [A, C]:
                arrays = operands(it)
                matrix(arrays[index])[place] = value
                self.agree(it, arrays, None, beta=0)

    def test_every_nest_at_any_size(self):
        self.prepare(NESTS)
        for it in NESTS:
            arrays = operands(it)
            self.assertFalse(np.array_equal(self.agree(it, arrays).arrays[C], arrays[C]))
            self.agree(it, arrays, sizes=(N - 2, N + 2, LD))
            for n, m in (0, 5), (1, 1), (2, 3), (3, 1):
                self.agree(it, arrays, by_kernel=False, sizes=(n, m, LD))
            self.agree_on_special_values(it)

    def test_a_planned_size_is_the_only_one(self):
        nests = named("syrk_tiled", "cholesky_returns", "symm_in_one_sweep", "trsm_unit")
        self.prepare(nests, f"--param n={N} --param m={M}")
        for it in nests:
            self.agree(it, operands(it))
            self.agree(it, operands(it), by_kernel=False, sizes=(N - 1, M, LD))

    def test_other_kernels_and_compilers(self):
        nests = named("syrk_beta_apart", "cholesky_by_rows", "cholesky_left_looking")
        for options, compiler, flags in [(f"-S 15 --param n={N} --param m={M}", "clang", ["-O1"]),
                                         ("--target sse2", "gcc", ["-O1", "-std=c99"]),
                                         ("-S 3000 --target scalar --max-n 99", "gcc", ["-O0"])]:
            self.prepare(nests, options, compiler=compiler, flags=flags)
            for it in nests:
                self.agree(it, operands(it))
                self.agree_on_special_values(it)

    def test_a_failing_pivot_leaves_what_the_loops_would(self):
        self.assertEqual(len(TESTING), 7)
        self.prepare(TESTING)
        for it, pivot in itertools.product(TESTING, [1, 20, N - 1]):
            good = self.agree(it, operands(it))
            arrays = operands(it)
            for index in A, C:
                matrix(arrays[index])[pivot, pivot] = 0
            self.assertFalse(np.array_equal(self.agree(it, arrays, by_kernel=False).arrays[C],
                                            good.arrays[C]))

    def test_a_pivot_that_is_lost_in_rounding_is_the_loops_to_judge(self):
        """Of a singular matrix, the last pivots have either sign, by the order of the sums."""
        nests = named("cholesky_flag_ends_loops", "cholesky_breaks_twice")
        self.prepare(nests)
        generator, outcomes = np.random.default_rng(1), set()
        for it, _ in itertools.product(nests, range(300)):
            arrays = operands(it)
            x = generator.normal(size=(N, N - 1)) * np.logspace(0, -generator.uniform(0, 5), N - 1)
            for index in A, C:
                matrix(arrays[index])[:N, :N] = x @ x.T
            outcomes.add(self.agree(it, arrays, by_kernel=False).seen[4] == 100)
        self.assertEqual(outcomes, {True, False})

    def test_a_pivot_below_the_threshold(self):
        it = BY_NAME["cholesky_breaks"]
        self.prepare([it])
        self.agree(it, operands(it), alpha=150)
        for alpha in 199, 300, np.nan:
            self.agree(it, operands(it), by_kernel=False, alpha=alpha)

    def test_large_means_lose_no_digits(self):
        it = BY_NAME["syrk_centred_rows"]
        self.prepare([it])
        arrays = operands(it)
        arrays[[A, W]] += 1e9
        self.agree(it, arrays)

    def test_words_with_two_names_go_to_the_loops(self):
        aliases = {"syrk_hoisted_factor": A, "cholesky_into_another": A, "syrk_of_rows": A,
                   "cholesky_diagonal_first": D, "syrk_centred_rows": W, "cholesky_of_rows": B,
                   "symm_from_the_right": B, "syrk_weighted_normal_equations": W}
        self.prepare(named(*aliases))
        for name, other in aliases.items():
            self.agree(BY_NAME[name], operands(BY_NAME[name]), by_kernel=False,
                       places=[C if index == other else index for index in range(5)])
        for it in named("syrk_of_rows", "cholesky_of_rows", "symm_from_the_right"):
            rows = np.random.default_rng(1).permutation(LD)
            self.agree(it, operands(it), rows=rows)
            rows[30] = rows[3]
            self.agree(it, operands(it), by_kernel=False, rows=rows)

    def test_strides_and_scalars_that_go_to_the_loops(self):
        scaled, flat = nests = named("syrk_scaled_by_row", "syrk_hoisted_factor")
        self.prepare(nests)
        arrays = operands(scaled)
        self.agree(flat, arrays, sizes=(N, M, N))
        for stride in [N - 1, 0, -1]:
            self.agree(flat, arrays, by_kernel=False, sizes=(N, M, stride))
        for alpha in [0, np.inf, np.nan, 1e-320]:
            self.agree(scaled, arrays, by_kernel=False, alpha=alpha)
        for size, alpha in (1e-200, 1e-200), (1e200, 1), (1e200, 1e-300), (1e-200, 1e300):
            self.agree(scaled, arrays * size, None if size == alpha else False, alpha=alpha)
        matrix(arrays[A])[3, 3] = matrix(arrays[C])[5, 2] = np.nan
        for alpha in 0, 1:
            after = matrix(self.agree(scaled, arrays, alpha == 1, alpha=alpha, beta=0).arrays[C])
            self.assertTrue(np.isnan([after[8, 3], after[5, 2]]).all())

    def test_without_memory_the_loops_run(self):
        nests = named("syrk_scaled_by_row", "cholesky_into_another", "trmm_into_another",
                      "trsm_scaled_from_the_right", "syrk_square_of_its_own")
        self.prepare(nests, f"-S 100 --param n={N} --param m={M}")
        ctypes.c_int.in_dll(self.after, "starved").value = 1
        for it in nests:
            self.agree(it, operands(it), by_kernel=False, beta=0)


if __name__ == "__main__":
    unittest.main()
