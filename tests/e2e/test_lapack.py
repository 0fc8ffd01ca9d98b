"""The kinds of matrix that LAPACK tests its Cholesky on, against reference LAPACK."""
import itertools
import unittest

import numpy as np

from harness import InFolder, trigen, trigen_json
from matrices import scaled_residual, solve_residual
from reference import reference_factor, require_reference


def kinds(n, dtype):
    """Gives each matrix with its norm. The eigenvalues fall geometrically."""
    limits = np.finfo(dtype)
    small = float(limits.tiny / limits.eps) / 4
    basis = np.linalg.qr(np.random.default_rng(n).standard_normal((n, n)))[0]

    def spread(condition, norm=1, basis=basis):
        matrix = (basis * np.geomspace(1, 1 / condition, n)) @ basis.T
        return ((matrix + matrix.T) / 2 * norm).astype(dtype), norm
    yield spread(2, basis=np.eye(n))
    for condition in [2, np.sqrt(0.1 / limits.eps), 0.1 / limits.eps]:
        yield spread(condition)
    for norm in [small, 1 / small]:
        yield spread(2, norm)
    for zero in [0, n // 2, n - 1]:
        matrix, norm = spread(2)
        matrix[zero] = matrix[:, zero] = 0
        yield matrix, norm


class Kinds(InFolder):
    def check(self, matrix, norm, uplo, options):
        np.save("k.npy", matrix)
        info = reference_factor(matrix, uplo)[1]
        report = trigen_json(f"run cholesky k.npy -o l.npy {options}", status=int(info > 0))
        self.assertEqual(report["info"], info)
        if info > 0:
            return
        factor = np.load("l.npy")
        self.assertLess(scaled_residual(matrix, factor if uplo == "lower" else factor.T), 30)
        sides = (np.random.default_rng(1).uniform(-1, 1,
                                                  (len(matrix), 2)) * norm).astype(matrix.dtype)
        np.save("b.npy", sides)
        trigen(f"run solve l.npy b.npy -o x.npy {options}")
        self.assertLess(solve_residual(matrix, np.load("x.npy"), sides), 30)

    def test_residuals_and_info(self):
        for dtype, (n, uplo, budget) in itertools.product(
                ["f8", "f4"],
                [(5, "lower", ""), (50, "upper", "-S 55"), (132, "lower", "-S 5000")]):
            for kind, (matrix, norm) in enumerate(kinds(n, dtype)):
                with self.subTest(dtype=dtype, n=n, kind=kind):
                    self.check(matrix, norm, uplo, f"--uplo {uplo} {budget}")


if __name__ == "__main__":
    require_reference()
    unittest.main()
