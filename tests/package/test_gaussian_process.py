"""The Gaussian-process example, against the textbook's formulas in NumPy."""
import ctypes
import unittest

import numpy as np

from harness import ROOT, InFolder, execute
from projects import build_project, install_under_test

SAMPLES, POINTS, NOISE = 1500, 100, 0.1


def samples():
    """The example's own, from the C library's generator."""
    libc = ctypes.CDLL(None)
    libc.drand48.restype = ctypes.c_double
    libc.srand48(ctypes.c_long(1))
    place, error = np.reshape([libc.drand48() for _ in range(2 * SAMPLES)], (SAMPLES, 2)).T
    return 10 * place, np.sin(10 * place) + NOISE * np.sqrt(12) * (error - 0.5)


def similarity(a, b):
    return np.exp(-np.subtract.outer(a, b) ** 2 / 2)


class GaussianProcess(InFolder):
    def test_means_and_variances(self):
        build_project(ROOT / "examples" / "gaussian_process", "b", install_under_test("prefix"))
        lines = execute("b/gaussian_process").stdout.splitlines()
        points, mean, variance = np.loadtxt(lines, delimiter=",", skiprows=1).T
        self.assertEqual(len(points), POINTS)

        x, y = samples()
        cross = similarity(x, points)
        weights = np.linalg.solve(similarity(x, x) + NOISE**2 * np.eye(SAMPLES), cross)
        np.testing.assert_allclose(mean, y @ weights, 0, 1e-8, equal_nan=False)
        np.testing.assert_allclose(variance, 1 - (cross * weights).sum(0), 1e-7, equal_nan=False)


if __name__ == "__main__":
    unittest.main()
