"""`run`, from file to file."""
import os
import resource
import unittest

import numpy as np

from harness import trigen_json
from matrices import Run, assert_same, minimum_matrix, scaled_residual, small_integers


class Syrk(Run):
    def test_both_orders_and_types(self):
        for order, dtype, budget in [("C", "f8", "--memory 40k"), ("F", "f4", "-S 55"),
                                     ("F", "f8", ""), ("C", "f4", "-S 3 --uplo upper")]:
            a = np.asarray(small_integers(131, 23, dtype), order=order)
            assert_same(self.run_on(a, f"syrk {budget}")[0], a @ a.T)

    def test_transpose_lower_and_alpha(self):
        a = small_integers(40, 77)
        result, _ = self.run_on(a, "syrk --transpose --lower --alpha 0.5 -S 3000")
        assert_same(result, np.tril(a.T @ a) / 2)

    def test_beta_adds_to_the_output(self):
        a, old = small_integers(50, 7), np.asfortranarray(minimum_matrix(50))
        self.refuses("run syrk in.npy -o out.npy --beta 2", "in.npy")
        np.save("out.npy", old)
        assert_same(self.run_on(a, "syrk --beta 2 -S 99")[0], a @ a.T + 2 * old)

    def test_empty_shapes(self):
        assert_same(self.run_on(np.zeros((0, 4)), "syrk")[0], np.zeros((0, 0)))
        assert_same(self.run_on(np.zeros((4, 0)), "syrk")[0], np.zeros((4, 4)))


class Cholesky(Run):
    def test_reads_only_the_lower_triangle(self):
        for order, dtype, budget in [("C", "f8", "--memory 32KiB"), ("F", "f4", "-S 55 --block 9")]:
            k = np.asarray(minimum_matrix(101, dtype), order=order)
            k[np.triu_indices(101, 1)] = np.nan
            factor, report = self.run_on(k, f"cholesky {budget}")
            assert_same(factor, np.tril(np.ones_like(k)))
            self.assertEqual((report["info"], report["logdet"]), (0, 0))

    def test_residual_and_logdet(self):
        a = np.random.default_rng(1).standard_normal((260, 300))
        factor, report = self.run_on(a @ a.T, "cholesky --memory 200k")
        self.assertLess(scaled_residual(a @ a.T, factor), 30)
        self.assertAlmostEqual(report["logdet"], np.linalg.slogdet(a @ a.T)[1], places=8)

    def test_the_first_failing_pivot(self):
        for where, change, pivot in [((0, 0), -1, 1), ((60, 60), -1, 61), ((100, 100), -5, 101)]:
            k = minimum_matrix(101)
            k[where] += change
            np.save("in.npy", k)
            line = "run cholesky in.npy -o out.npy --memory 32KiB"
            self.refuses(line, f"not positive definite: pivot {pivot} of 101", status=1)
            self.assertEqual(trigen_json(line, status=1)["info"], pivot)


class Failures(Run):
    def test_bad_files(self):
        line = "run cholesky in.npy -o out.npy"
        self.refuses(line, "in.npy", "No such file")
        for matrix, phrase in [(np.ones((3, 4)), "not square"), (np.ones(3), "1-D"),
                               (np.ones((2, 2, 2)), "3-D"), (np.ones((3, 3), "c16"), "complex")]:
            np.save("in.npy", matrix)
            self.refuses(line, phrase)
        np.save("in.npy", np.eye(9))
        for size in [128 + 9 * 9 * 8 - 1, 128, 50, 7, 0]:
            os.truncate("in.npy", size)
            self.refuses(line, "in.npy is truncated")

    def test_the_output_is_not_the_input(self):
        np.save("in.npy", np.eye(3))
        os.symlink("in.npy", "link.npy")
        self.refuses("run cholesky in.npy -o link.npy", "is the input")

    def test_a_failure_keeps_the_earlier_output(self):
        def limit_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
        expected, _ = self.run_on(minimum_matrix(30), "cholesky")
        line = "run cholesky in.npy -o out.npy"
        self.refuses(line, "out.npy", status=3, preexec_fn=limit_files)
        self.refuses(line, "C compiler", status=3, env={**os.environ, "CC": "/no/such/cc"})
        self.refuses(line + " -S 2", "-S 3")
        assert_same(np.load("out.npy"), expected)


if __name__ == "__main__":
    unittest.main()
