"""Two matrices of the Harwell-Boeing collection, which the project does not ship."""
import unittest

import numpy as np
import scipy.io

from harness import ROOT, InFolder, skip_all, trigen, trigen_json
from matrices import scaled_residual, solve_residual

DATA = ROOT.parent / "shared" / "data"
LOG_DETERMINANTS = {"494_bus.mtx": 1628.4060326072, "lund_a.mtx": 2397.2208041285}


class RealMatrices(InFolder):
    def test_factor_and_solve_in_32_kib(self):
        for name, logdet in LOG_DETERMINANTS.items():
            matrix = scipy.io.mmread(DATA / name).toarray()
            report = trigen_json("run cholesky -o l.mtx --memory 32KiB --check", DATA / name)
            self.assertAlmostEqual(report["logdet"], logdet, places=8)
            self.assertLess(report["residual"], 1)
            self.assertLess(scaled_residual(matrix, scipy.io.mmread("l.mtx")), 30)
            sides = np.random.default_rng(1).standard_normal((len(matrix), 3))
            scipy.io.mmwrite("b.mtx", sides, precision=17)
            trigen("run solve l.mtx b.mtx -o x.npy --memory 32KiB --check")
            self.assertLess(solve_residual(matrix, np.load("x.npy"), sides), 30)


if __name__ == "__main__":
    if not all((DATA / name).exists() for name in LOG_DETERMINANTS):
        skip_all(f"{DATA} does not hold the matrices")
    unittest.main()
