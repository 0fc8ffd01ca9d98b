"""The example's breeding values against NumPy's, on one process and on seven ranks."""
import sys
import unittest

import numpy as np

from genetics import relationships
from harness import ROOT, TRIGEN, InFolder, execute
from ranks import use_mpi

ANIMALS, VARIANTS = 403, 700


def genotypes():
    bits = np.unpackbits(np.fromfile("herd.bed", "u1")[3:], bitorder="little")
    codes = (bits[::2] + 2 * bits[1::2]).reshape(VARIANTS, -1)[:, :ANIMALS]
    return np.array([2, np.nan, 1, 0])[codes.T]


class Gblup(InFolder):
    def test_the_mixed_model(self):
        for ranks in [], ["--ranks", 7]:
            execute(sys.executable, ROOT / "examples/genetics/gblup.py", TRIGEN, "--folder", ".",
                    "--animals", ANIMALS, "--variants", VARIANTS, *ranks)
            k = relationships(genotypes())
            y = np.loadtxt("yield.csv", delimiter=",", skiprows=1, usecols=1)
            weights = np.linalg.inv(k + np.eye(ANIMALS))
            expected = [k @ weights @ (y - (weights @ y).sum() / weights.sum()),
                        np.sqrt(np.diag(k - k @ weights @ k))]
            found = np.loadtxt("values.csv", delimiter=",", skiprows=1, usecols=[1, 2]).T
            np.testing.assert_allclose(found, expected, 0, 1e-10, equal_nan=False)


if __name__ == "__main__":
    use_mpi()
    unittest.main()
