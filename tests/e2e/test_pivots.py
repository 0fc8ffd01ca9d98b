"""What a run says of pivots, and of a factor that is not triangular."""
import re
import unittest

import numpy as np

from harness import InFolder, trigen, trigen_json
from matrices import minimum_matrix

LINE = "run cholesky k.npy -o l.npy "


class Pivots(InFolder):
    def test_the_least_is_relative_to_its_own_diagonal(self):
        scale = 10.0 ** np.random.default_rng(1).integers(-40, 40, 600)
        k = minimum_matrix(600) + np.eye(600)
        k[-1, -1] += 900
        np.save("k.npy", scale[:, None] * k * scale)
        shares = np.diag(np.linalg.cholesky(k)) ** 2 / np.diag(k)
        report = trigen_json(LINE)
        self.assertAlmostEqual(report["least_pivot"], shares.min(), 10)
        self.assertEqual(report["least_pivot_row"], shares.argmin() + 1)
        self.assertEqual(trigen(LINE).stderr, "")

    def test_singular_but_for_rounding_is_never_silent(self):
        statuses = set()
        for seed in range(24):
            a = np.random.default_rng(seed).standard_normal((12, 30))
            a[-1] = a[:-1].sum(axis=0) / 3
            np.save("k.npy", (a @ a.T).astype("f4" if seed % 2 else "f8"))
            done = trigen(LINE, status=None)
            statuses.add(done.returncode)
            self.assertRegex(done.stderr, "--shift" if done.returncode else "nearly singular")
        self.assertEqual(statuses, {0, 1})

    def test_a_shift_is_suggested_only_if_it_works(self):
        points = np.linspace(0, 1, 80)
        smooth = np.exp(-np.subtract.outer(points, points) ** 2)
        for k, is_mended in [(smooth, True), (smooth.round(7), True), (np.zeros((2, 2)), False),
                             (np.diag([1, -0.2]), False), (np.diag([1e12, -5]), False),
                             (np.array([[1e12, 0, 0], [0, 1, 2], [0, 2, 1]]), False),
                             (np.array([[1., 1, 6], [1, 1, 0], [6, 0, 1]]), False)]:
            np.save("k.npy", k)
            shift = re.search(r"--shift \S+", trigen(LINE, status=1).stderr)
            self.assertEqual(bool(shift), is_mended)
            if shift:
                trigen(LINE + shift[0])

    def test_one_stray_element_shows_that_a_factor_is_not_triangular(self):
        factor = np.tri(700)
        np.save("b.npy", np.ones(700))
        np.save("l.npy", factor)
        line = "run solve l.npy b.npy -o x.npy"
        self.assertEqual(trigen(line).stderr, "")
        factor[100, 400] = 1e-9
        np.save("l.npy", factor)
        self.assertRegex(trigen(line).stderr, "warning: l.npy is not triangular: its lower")
        self.assertEqual(trigen(line + " --uplo lower").stderr, "")


if __name__ == "__main__":
    unittest.main()
