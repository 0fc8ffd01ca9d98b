"""`run` for the kernels with several operands, or one that they overwrite. NumPy is the oracle, and
small integers make every result but the inverse exact."""
import pathlib
import unittest

import numpy as np

from harness import InFolder, trigen, trigen_json
from matrices import assert_same, small_integers


def integers(rows, columns, seed, dtype="f8"):
    return np.random.default_rng(seed).integers(-3, 4, (rows, columns)).astype(dtype)


def triangular(n, dtype="f8"):
    """Dividing by its diagonal is exact."""
    return (np.tril(small_integers(n, n), -1) + np.diag(np.resize([2, -1, 4], n))).astype(dtype)


def symmetric(n, dtype="f8"):
    half = integers(n, n, n, dtype)
    return half + half.T


def one_triangle(matrix, upper):
    """NaN fills the triangle that must not be read."""
    kept = np.tri(len(matrix), dtype=bool)
    return np.where(kept.T if upper else kept, matrix, np.nan).astype(matrix.dtype)


class Files(InFolder):
    def run_on(self, line, orders, **matrices):
        """Saves each matrix in its order, and requires that the run moves what it planned."""
        for (name, matrix), order in zip(matrices.items(), orders):
            np.save(name, np.asarray(matrix, order=order))
        inputs = [pathlib.Path(f"{name}.npy") for name in matrices if name != "out"]
        before = [path.read_bytes() for path in inputs]
        self.report = trigen_json(f"run {line} -o out.npy --check")
        self.assertEqual([path.read_bytes() for path in inputs], before)
        counted = self.report["counted"]
        self.assertEqual(counted, {key: self.report[key] for key in counted})
        return np.load("out.npy")


class Results(Files):
    def test_weighted_syrk(self):
        a, w, c = integers(61, 45, 1), integers(1, 45, 2), symmetric(61)
        product = a * w @ a.T
        for weights in w[0], w, w.T:
            result = self.run_on("syrk a.npy --weights w.npy -S 300", "CF", a=a, w=weights)
            assert_same(result, product)
        self.assertEqual(self.report["variant"], "weighted")
        result = self.run_on("syrk --transpose a.npy --weights w.npy --alpha 2 --beta -1 --shift 3",
                             "CCF", a=a.T.astype("f4"), w=w[0], out=c.astype("f4"))
        assert_same(result, (2 * product - c + 3 * np.eye(61)).astype("f4"))

    def test_syr2k(self):
        a, b, c = integers(70, 33, 1), integers(70, 33, 2), symmetric(70)
        product = a @ b.T + b @ a.T
        assert_same(self.run_on("syr2k a.npy b.npy -S 400 --lower", "CF", a=a, b=b),
                    np.tril(product))
        self.assertNotIn("loads_a", self.report)
        result = self.run_on("syr2k a.npy b.npy --transpose --uplo upper --beta 2 --threads 2",
                             "FCC", a=a.T, b=b.T, out=one_triangle(c, True))
        assert_same(result, product + 2 * c)

    def test_symm(self):
        for n, m, dtype, orders, upper, beta, options in [
                (67, 3, "f8", "CCC", False, 0, "-S 200"), (67, 3, "f4", "FCF", True, 2, "-S 200"),
                (45, 50, "f8", "CFF", True, -1, "-S 900"), (90, 9, "f8", "FFC", False, 3, "")]:
            a, b, c = symmetric(n, dtype), integers(n, m, 1, dtype), integers(n, m, 2, dtype)
            line = f"symm a.npy b.npy --alpha 2 --beta {beta} {options}" + " --uplo upper" * upper
            result = self.run_on(line, orders, a=one_triangle(a, upper), b=b, out=c)
            assert_same(result, 2 * a @ b + beta * c)

    def test_a_symm_that_reads_its_result_back(self):
        a, b, c = symmetric(67), integers(67, 3, 1), integers(67, 3, 2)
        for beta in 0, 2:
            result = self.run_on(f"symm a.npy b.npy --beta {beta} -S 200 --schedule mirrored",
                                 "CCF", a=a, b=b, out=c)
            self.assertGreater(self.report["stores"], c.size)
            assert_same(result, a @ b + beta * c)

    def test_trsm_and_trmm_take_the_triangle_as_stored(self):
        for n, m, dtype, orders, upper, transpose, options in [
                (53, 7, "f8", "CC", False, False, "-S 150"), (53, 7, "f4", "FC", True, False, ""),
                (40, 41, "f8", "CF", False, True, "--threads 2"),
                (40, 1, "f8", "FF", True, True, "-S 30")]:
            stored = triangular(n, dtype).T if upper else triangular(n, dtype)
            x = integers(n, m, 1, dtype)
            b = (stored.T if transpose else stored) @ x
            line = f"t.npy b.npy {options}" + " --uplo upper" * upper + " --transpose" * transpose
            stored = one_triangle(stored, upper)
            assert_same(self.run_on(f"trsm {line}", orders, t=stored, b=b), x)
            assert_same(self.run_on(f"trmm {line}", orders, t=stored, b=x), b)
            self.assertNotIn("logdet", self.report)

    def test_inverse(self):
        for n, dtype, order, upper, options in [
                (59, "f8", "C", False, "-S 300"), (59, "f4", "F", False, ""),
                (200, "f8", "C", True, "--memory 16KiB"), (30, "f8", "F", True, "-S 9")]:
            a = np.random.default_rng(n).standard_normal((n, 3 * n))
            factor = np.linalg.cholesky(a @ a.T / n).astype(dtype)
            k = factor.astype("f8") @ factor.T
            stored = one_triangle(factor.T if upper else factor, upper)
            line = f"inverse f.npy {options}" + " --uplo upper" * upper
            result = self.run_on(line, order, f=stored)
            self.assertLess(np.abs(result - np.linalg.inv(k)).max(), 50 * np.finfo(dtype).eps)
            assert_same(result, result.T)
            self.assertAlmostEqual(self.report["logdet"], np.linalg.slogdet(k)[1], 6)
            assert_same(self.run_on(line + " --diagonal", order, f=stored), np.diag(result))
            if not upper:
                assert_same(self.run_on(line + " --lower", order, f=stored), np.tril(result))

    def test_vectors_and_text(self):
        a, x = symmetric(5), np.arange(5.0) ** 2
        assert_same(self.run_on("symm a.npy x.npy", "CC", a=a, x=x), a @ x)
        assert_same(self.run_on("symm a.npy x.npy --beta 2", "CCC", a=a, x=x, out=x), a @ x + 2 * x)
        for text in "w\n0\n1\n4\n9\n16\n", "0,1,4,9,16\n":
            pathlib.Path("w.csv").write_text(text)
            trigen("run syrk a.npy --weights w.csv -o c.csv")
            assert_same(np.loadtxt("c.csv", delimiter=","), a * x @ a.T)
        np.savetxt("f.csv", np.diag([2, 4, 0.5]), delimiter=",")
        trigen("run inverse f.csv --diagonal -o d.mtx")
        assert_same(np.loadtxt("d.mtx", skiprows=2), np.array([0.25, 0.0625, 4]))


class Refusals(Files):
    def setUp(self):
        super().setUp()
        for name, matrix in [("t", triangular(4)), ("s", symmetric(4)), ("b", integers(4, 2, 1)),
                             ("tall", integers(5, 2, 1)), ("w", np.ones(2))]:
            np.save(name, matrix)

    def test_a_wrong_shape_names_its_operand(self):
        for line, phrase in [
                ("syr2k b.npy tall.npy", "the second matrix should be 4 × 2"),
                ("syr2k b.npy s.npy", "the second matrix should be 4 × 2"),
                ("syrk s.npy --weights w.npy", "the weights should be 4 × 1"),
                ("syrk b.npy --weights b.npy", "the weights should be 2 × 1"),
                ("symm s.npy tall.npy", "the matrix that it multiplies should be 4 × 2"),
                ("symm b.npy b.npy", "the symmetric matrix must be N × N"),
                ("trsm t.npy tall.npy", "the right-hand sides should be 4 × 2"),
                ("trmm b.npy b.npy", "the triangular matrix must be N × N"),
                ("inverse b.npy", "the factor must be N × N")]:
            self.refuses(f"run {line} -o out.npy", phrase)
        self.refuses("run symm s.npy b.npy --beta 1 -o tall.npy", "--beta needs it to be 4 × 2")

    def test_arguments(self):
        for line, phrase in [
                ("syr2k b.npy", "two files"), ("inverse t.npy b.npy", "unexpected argument"),
                ("syrk b.npy --weighted", "--weights FILE"),
                ("syr2k b.npy b.npy --weights w.npy", "applies only to syrk --weighted"),
                ("syrk b.npy --weights w.npy --center rows", "not to syrk --weighted"),
                ("trmm t.npy b.npy --ranks 2", "applies only"),
                ("solve t.npy b.npy --transpose", "applies only"),
                ("inverse t.npy --diagonal --lower", "contradict")]:
            self.refuses(f"run {line} -o out.npy", phrase)
        self.refuses("run syrk b.npy --weights w.npy -o w.npy", "is the input")

    def test_a_zero_on_the_diagonal_has_its_position(self):
        np.save("t.npy", np.diag([1., 2, 0, 0]))
        np.save("none.npy", np.ones((4, 0)))
        for line in "trsm t.npy b.npy", "solve t.npy none.npy", "inverse t.npy":
            self.refuses(f"run {line} -o out.npy", "t.npy is singular", "row 3", status=1)
            self.assertEqual(trigen_json(f"run {line} -o out.npy", status=1)["info"], 3)
        trigen("run trmm t.npy b.npy -o out.npy")

    def test_nan_and_infinity_are_found_in_every_operand(self):
        for line in ["syr2k s.npy t.npy", "symm s.npy b.npy", "trmm t.npy b.npy",
                     "trsm t.npy b.npy", "inverse t.npy", "syrk b.npy --weights w.npy"]:
            for path in [word for word in line.split() if word.endswith(".npy")]:
                right = np.load(path)
                for value, name in (np.nan, "NaN"), (np.inf, "infinite"):
                    wrong = right.copy()
                    wrong[(1,) * wrong.ndim] = value
                    np.save(path, wrong)
                    self.refuses(f"run {line} -o out.npy", f"{path}: row 2", name)
                np.save(path, right)

    def test_an_overflow_off_the_diagonal(self):
        np.save("a.npy", [[1e200, 1e200], [1, 1]])
        np.save("b.npy", [[1, 1], [1e200, 1e200]])
        self.refuses("run syr2k a.npy b.npy -o out.npy", "overflows f64")

    def test_the_other_triangle(self):
        for line, warning in [("symm t.npy b.npy", "^$"), ("trmm t.npy b.npy", "^$"),
                              ("trmm s.npy b.npy", "is symmetric, and not triangular\n$")]:
            self.assertRegex(trigen(f"run {line} -o out.npy").stderr, warning)
        np.save("t.npy", triangular(4).T)
        for line in "symm t.npy b.npy", "trsm t.npy b.npy", "inverse t.npy":
            self.refuses(f"run {line} -o other.npy", "--uplo upper")

    def test_row_names_are_compared(self):
        pathlib.Path("a.csv").write_text(",x,y\nann,1,2.5\nbob,3,4\ncy,5,7\n")
        pathlib.Path("b.csv").write_text(",x,y\nbob,1,2.5\nann,3,4\ncy,5,7\n")
        pathlib.Path("w.csv").write_text(",w\nbob,0.5\nann,3\ncy,5\n")
        for line in "syr2k a.csv b.csv", "syrk a.csv --transpose --weights w.csv":
            self.refuses(f"run {line} -o out.npy", "same names in another order")


if __name__ == "__main__":
    unittest.main()
