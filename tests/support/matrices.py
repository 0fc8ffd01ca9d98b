"""Fixtures and oracles on NumPy."""
import pathlib

import numpy as np

from harness import InFolder, trigen_json


def small_integers(rows, columns, dtype="f8"):
    return np.random.default_rng(rows * columns).integers(-3, 4, (rows, columns)).astype(dtype)


def minimum_matrix(n, dtype="f8"):
    """K[i][j] = min(i, j), counted from 1. Its factor is all ones."""
    index = np.arange(1, n + 1)
    return np.minimum.outer(index, index).astype(dtype)


def scaled_residual(matrix, factor):
    """LAPACK's test ratio, in the factor's own precision. A NaN fails every comparison."""
    lower = factor.astype(np.longdouble)
    error = np.abs(lower @ lower.T - matrix).sum(axis=0).max()
    norm = np.abs(matrix).sum(axis=0).max()
    return float(error / norm / (len(matrix) * np.finfo(factor.dtype).eps / 2))


def solve_residual(matrix, solution, sides):
    """LAPACK's test ratio for the worst right-hand side."""
    wide, x = matrix.astype(np.longdouble), solution.astype(np.longdouble)
    errors = np.abs(wide @ x - sides).sum(axis=0) / np.abs(x).sum(axis=0)
    return float(errors.max() / np.abs(wide).sum(axis=0).max() / (np.finfo(solution.dtype).eps / 2))


def assert_same(actual, expected):
    assert actual.dtype == expected.dtype, (actual.dtype, expected.dtype)
    assert np.array_equal(actual, expected), f"\n{actual}\nis not\n{expected}"


class Run(InFolder):
    def run_on(self, matrix, line):
        np.save("in.npy", matrix)
        before = pathlib.Path("in.npy").read_bytes()
        report = trigen_json(f"run {line} in.npy -o out.npy")
        self.assertEqual(pathlib.Path("in.npy").read_bytes(), before)
        self.assertEqual(report["counted"], {key: report[key] for key in report["counted"]})
        self.assertGreaterEqual(report["bytes_read"], report["loads"] * matrix.itemsize)
        return np.load("out.npy"), report
