"""Two matrices of the Harwell-Boeing collection, which the project does not ship."""
import unittest

import numpy as np
import scipy.io

from harness import ROOT, InFolder, skip_all, trigen_json
from matrices import scaled_residual

DATA = ROOT.parent / "shared" / "data"
LOG_DETERMINANTS = {"494_bus.mtx": 1628.4060326072, "lund_a.mtx": 2397.2208041285}


class RealMatrices(InFolder):
    def test_factor_in_32_kib(self):
        for name, logdet in LOG_DETERMINANTS.items():
            matrix = scipy.io.mmread(DATA / name).toarray()
            np.save("k.npy", matrix)
            report = trigen_json("run cholesky k.npy -o l.npy --memory 32KiB")
            self.assertAlmostEqual(report["logdet"], logdet, places=8)
            self.assertLess(scaled_residual(matrix, np.load("l.npy")), 30)


if __name__ == "__main__":
    if not all((DATA / name).exists() for name in LOG_DETERMINANTS):
        skip_all(f"{DATA} does not hold the matrices")
    unittest.main()
