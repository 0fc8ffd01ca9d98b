"""The rest of the job: solving, shifting, centering, and what is said of the input."""
import os
import pathlib
import pty
import re
import subprocess
import unittest

import numpy as np

from harness import TRIGEN, trigen, trigen_json
from matrices import Run, assert_same, minimum_matrix, small_integers


class Solve(Run):
    def solve(self, factor, sides, options):
        np.save("l.npy", factor)
        np.save("b.npy", sides)
        report = trigen_json(f"run solve l.npy b.npy -o x.npy {options}")
        self.assertEqual(report["counted"], {key: report[key] for key in report["counted"]})
        self.assertLessEqual(report["peak_words"], report["S"])
        return np.load("x.npy"), report

    def test_exact_solutions(self):
        for n, m, dtype, order, upper, options in [
                (13, 3, "f8", "C", False, "-S 3"), (211, 1, "f4", "F", False, "-S 700"),
                (150, 131, "f8", "C", True, "-S 5000 --threads 2"), (97, 29, "f4", "F", True, ""),
                (300, 17, "f8", "C", False, "--target scalar --threads 1")]:
            factor = (np.tril(small_integers(n, n), -1) + 2 * np.eye(n)).astype(dtype)
            x = small_integers(n, m, dtype)
            sides = np.asarray(factor @ factor.T @ x, order=order)
            factor[np.triu_indices(n, 1)] = np.nan
            result, report = self.solve(np.asarray(factor.T if upper else factor, order=order),
                                        sides,
                                        options + " --uplo upper" * upper)
            assert_same(result, x)
            self.assertAlmostEqual(report["logdet"], 2 * n * np.log(2))

    def test_a_vector_gives_a_vector(self):
        assert_same(self.solve(2 * np.eye(3), np.arange(3), "")[0], np.arange(3) / 4)
        assert_same(self.solve(np.eye(3), np.ones((3, 0)), "")[0], np.ones((3, 0)))

    def test_refusals(self):
        line = "run solve l.npy b.npy -o y.npy"
        self.solve(np.eye(3), np.ones(3), "")
        self.refuses("run solve l.npy -o y.npy", "two files")
        self.refuses("run solve l.npy b.npy -o b.npy", "is the input")
        self.refuses(line + " --shift 1", "applies only")
        for factor, sides, status, phrase in [
                (np.eye(3), np.ones(4), 2, "should be 3 × 1"),
                (np.diag([1., 0, 1]), np.ones(3), 1, "row 2"),
                (np.eye(3), [1, np.inf, 1], 2, "b.npy: row 2, column 1 is infinite"),
                (np.eye(3) + np.diag([np.nan], -2), np.ones(3), 2, "l.npy: row 3, column 1 is NaN"),
                (np.eye(3) * 1e-200, np.ones(3), 2, "overflows f64")]:
            np.save("l.npy", factor)
            np.save("b.npy", sides)
            self.refuses(line, phrase, status=status)
        np.save("l.npy", minimum_matrix(3))
        self.assertIn("not triangular", trigen(line).stderr)
        pathlib.Path("k.mtx").write_text("%%MatrixMarket matrix array real symmetric\n3 3\n" +
                                         "1\n" * 6)
        self.assertIn("not triangular", trigen("run solve k.mtx b.npy -o y.npy").stderr)

    def test_raw_files_of_two_types(self):
        (2 * np.eye(3)).tofile("l.bin")
        np.savetxt("l.txt", 2 * np.eye(3))
        np.arange(3, dtype="f2").tofile("b.bin")
        for factor in ["l.bin --type f64", "l.txt"]:
            trigen(f"run solve {factor} b.bin -n 3 --dtype float16 -o x.npy")
            assert_same(np.load("x.npy"), np.c_[0:3] / 4)
        self.refuses("run syrk b.bin -n 3 --dtype f16 -o c.npy", "float16 or float128")


class Adjustments(Run):
    def test_shift(self):
        for dtype, options in [("f8", "-S 55 --block 9"), ("f4", "--memory 32KiB --uplo upper")]:
            k = minimum_matrix(101, dtype) - 3 * np.eye(101, dtype=dtype)
            ones = np.triu(np.ones_like(k)) if "upper" in options else np.tril(np.ones_like(k))
            assert_same(self.run_on(k, f"cholesky --shift 3 {options}")[0], ones)
        a = small_integers(600, 4)
        assert_same(self.run_on(a, "syrk --shift -2 --alpha 3")[0], 3 * a @ a.T - 2 * np.eye(600))

    def test_the_suggested_shift_is_enough(self):
        a = np.random.default_rng(1).standard_normal((60, 20)) * 1e3
        np.save("in.npy", a @ a.T)
        line = "run cholesky in.npy -o out.npy "
        option, size = re.search(r"(--shift (\S+))$", trigen(line, status=1).stderr).groups()
        self.assertLess(float(size), 1e-3)
        trigen(line + option)

    def test_center_does_not_cancel_in_f32(self):
        a = (np.random.default_rng(1).standard_normal((6, 40000)) + 1e5).astype("f4")
        for matrix, options, axis in [(a, "rows", 1), (np.asfortranarray(a), "rows", 1),
                                      (a, "columns", 0),
                                      (a.T.copy(), "columns --transpose", 1),
                                      (a.T.copy(), "rows --transpose", 0)]:
            centered = a - a.mean(axis, "f8", keepdims=True)
            result, _ = self.run_on(matrix, f"syrk --center {options}")
            self.assertEqual(result.dtype, "f4")
            np.testing.assert_allclose(result, centered @ centered.T, 0, 0.1, equal_nan=False)

    def test_text_is_centered_before_it_is_rounded(self):
        pathlib.Path("a.csv").write_text("1000000001,1000000003\n7,3\n")
        trigen("run syrk a.csv -o c.npy --center rows --type f32")
        assert_same(np.load("c.npy"), np.array([[2, -4], [-4, 8]], "f4"))


class Findings(Run):
    def test_nan_and_infinity_have_their_place(self):
        for line in ["syrk", "syrk -S 9", "cholesky", "cholesky --type f32", "syrk --center rows"]:
            for order, place, value, name in [("C", (70, 3), np.nan, "NaN"),
                                              ("F", (70, 3), -np.inf, "infinite"),
                                              ("C", (100, 100), np.inf, "infinite")]:
                k = np.asarray(minimum_matrix(101), order=order)
                k[place] = value
                np.save("in.npy", k)
                self.refuses(f"run {line} in.npy -o out.npy",
                             f"in.npy: row {place[0] + 1}, column {place[1] + 1} is {name}")
        np.save("in.npy", np.full((2, 2), 1e30, "f4"))
        self.refuses("run syrk in.npy -o out.npy", "overflows f32", "--type f64")

    def test_what_beta_scales_is_checked_too(self):
        line = "run syrk in.npy -o out.npy --beta 10"
        np.save("in.npy", np.eye(2))
        for earlier, phrase in [([[1, 1e308], [1e308, 1]], "overflows"),
                                ([[1., 5], [0, 1]], "out.npy fills only its upper")]:
            np.save("out.npy", earlier)
            self.refuses(line, phrase)

    def test_the_other_triangle(self):
        line = "run cholesky in.npy -o out.npy"
        np.save("in.npy", [[1e12, 0, 0], [0, 1, -0.9], [0, 0.9, 1]])
        self.assertIn("not symmetric: row 3, column 2", trigen(line).stderr)
        for n in [40, 600]:
            k = minimum_matrix(n)
            for matrix, warning in [(k * (1 + 1e-7 * np.tri(n).T), "^$"), (np.tril(k), "^$"),
                                    (k + np.triu(k, 1), r"not symmetric: row \d+, column \d+")]:
                np.save("in.npy", matrix)
                self.assertRegex(trigen(line).stderr, warning)
            np.save("in.npy", np.diag(np.full(n, 4.0)) + np.diag([1.0] + [0] * 8, n - 9))
            self.refuses(line, "--uplo upper")
            self.assertIn("warning", trigen(line + " --uplo lower").stderr)


class LongRuns(Run):
    def test_dry_run(self):
        np.savetxt("a.csv", small_integers(300, 90) / 2, delimiter=",")
        line = "run syrk a.csv -o c.npy --memory 32KiB"
        self.assertRegex(trigen(line + " --dry-run").stdout,
                         "reading text, .*\ndisk space .* 720 kB")
        planned = trigen_json(line + " --dry-run")
        self.refuses(line + " --dry-run --scratch a.csv", "Not a directory")
        self.assertEqual(os.listdir(), ["a.csv"])
        self.assertEqual(planned["loads"], trigen_json(line)["counted"]["loads"])
        self.assertEqual(planned["output_bytes"], os.path.getsize("c.npy"))
        self.assertGreaterEqual(planned["scratch_bytes"], 300 * 90 * 8)

    def test_disk_space_is_checked_first(self):
        np.save("in.npy", np.zeros((30000000, 0)))
        for option in ["", "--dry-run"]:
            self.refuses(f"run syrk in.npy -o out.npy {option}", "not enough disk space", "7.2 PB",
                         status=3)

    def test_a_terminal_gets_a_bar(self):
        np.save("in.npy", minimum_matrix(300))
        ours, theirs = pty.openpty()
        subprocess.run([TRIGEN,
                        *"run cholesky in.npy -o out.npy --memory 99KiB --io-rate 2MB".split()],
                       stdout=subprocess.DEVNULL, stderr=theirs, check=True,
                       env={**os.environ, "TERM": "xterm"})
        self.assertRegex(os.read(ours, 9999).decode(),
                         r"\r\033\[Jfactoring \[#+\.*\] \d+%, \S+ \w?FLOP/s, 0:\d\d:\d\d left"
                         r".*\r\033\[J$")
        os.close(ours)
        os.close(theirs)


if __name__ == "__main__":
    unittest.main()
