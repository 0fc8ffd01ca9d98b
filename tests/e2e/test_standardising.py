"""--missing, --center and --scale, which are applied as the panels are read."""
import itertools
import unittest

import numpy as np

from harness import InFolder, trigen, trigen_json


def with_gaps(rows, columns):
    random = np.random.default_rng(3)
    a = random.normal(50, 4, (rows, columns))
    a[random.random(a.shape) < 0.1] = np.nan
    a[:, 2] = a[3] = 7
    return a


def standardised(a, fill, center, scales):
    axis = int(center == "rows")
    a = np.where(np.isnan(a), np.nanmean(a, axis, keepdims=True) if fill == "mean" else 0, a)
    a = a - a.mean(axis, keepdims=True) if center else a
    deviation = a.std(axis, ddof=1, keepdims=True) if scales else np.ones(1)
    return a / np.where(deviation > 1e-9, deviation, np.inf)


def assert_close(actual, expected):
    np.testing.assert_allclose(actual, expected, 0, 1e-11 * abs(expected).max(), equal_nan=False)


class Standardising(InFolder):
    def test_every_choice_in_every_layout(self):
        a = with_gaps(70, 45)
        np.save("rows.npy", a)
        np.save("columns.npy", np.asfortranarray(a.astype(">f8")))
        np.savetxt("a.csv", a, delimiter=",")
        paths = itertools.cycle(["rows.npy", "columns.npy -S 2100", "a.csv"])
        for fill, (center, scales) in itertools.product(
                ["mean", "zero"], [(None, False), *itertools.product(["rows", "columns"], [0, 1])]):
            line = (f"run syrk {next(paths)} -o c.npy --missing {fill} --check"
                    + f" --center {center}" * bool(center) + " --scale sd" * scales)
            with self.subTest(line):
                self.assertEqual(trigen_json(line)["filled"], np.isnan(a).sum())
                z = standardised(a, fill, center, scales)
                assert_close(np.load("c.npy"), z @ z.T)

    def test_more_series_than_are_held_at_once(self):
        a = with_gaps(5, 70001)
        a[0] = 1.5
        z = standardised(a, "mean", "columns", True)
        for order in "CF":
            np.save("a.npy", np.asarray(a, order=order))
            trigen("run syrk a.npy -o c.npy --missing mean --center columns --scale sd")
            assert_close(np.load("c.npy"), z @ z.T)

    def test_correlations_with_a_constant_and_an_empty_column(self):
        a = np.random.default_rng(1).integers(0, 99, (41, 6)).astype("f2")
        expected = np.corrcoef(a.astype(float).T)
        a[:, 1], a[:, 4] = 3, np.nan
        expected[[1, 4]] = expected[:, [1, 4]] = 0
        np.save("a.npy", a)
        done = trigen("run syrk a.npy -o c.npy --transpose --center columns --scale sd "
                      "--missing mean --alpha 0.025 --type f64")
        assert_close(np.load("c.npy"), expected)
        self.assertIn("warning: 2 columns", done.stderr)
        self.assertRegex(done.stdout, "filled +41 missing")

    def test_right_hand_sides_are_filled(self):
        np.save("l.npy", np.eye(3))
        np.save("b.npy", [1, np.nan, 4])
        trigen("run solve l.npy b.npy -o x.npy --missing mean")
        assert_close(np.load("x.npy"), np.array([1, 2.5, 4]))

    def test_what_is_still_refused(self):
        np.save("a.npy", [[1, np.nan], [np.inf, 2]])
        self.refuses("run syrk a.npy -o c.npy", "row 1, column 2", "--missing")
        self.refuses("run syrk a.npy -o c.npy --missing mean", "row 2, column 1 is infinite")
        self.refuses("run syrk a.npy -o c.npy --scale sd", "--center")
        self.refuses("run cholesky a.npy -o c.npy --missing zero", "applies only")
        for size in 1e200, 1e-200:
            np.save("a.npy", [[size, 0], [1, 2]])
            self.refuses("run syrk a.npy -o c.npy --center rows --scale sd", "variance of row 1")


if __name__ == "__main__":
    unittest.main()
