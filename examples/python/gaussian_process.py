"""Exact Gaussian-process regression, on more points than the memory could hold a kernel matrix for.

usage: gaussian_process.py [POINTS [MEMORY]]

The kernel matrix is computed a tile at a time, as trigen asks for it. Only its factor is stored, in
a file under TMPDIR: 3.6 GB for 30,000 points."""
import resource
import sys
import tempfile
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import trigen

Floats = NDArray[np.float64]
LENGTH_SCALE = 0.5
NOISE = 0.01


class KernelMatrix:
    """The squared-exponential kernel between two sets of points."""
    dtype = np.dtype(np.float64)

    def __init__(self, rows: Floats, columns: Floats) -> None:
        self.rows, self.columns = rows / LENGTH_SCALE, columns / LENGTH_SCALE
        self.shape = len(rows), len(columns)

    def __getitem__(self, index: tuple[slice, slice]) -> Floats:
        x, z = self.rows[index[0]], self.columns[index[1]]
        squares = sum(np.subtract.outer(x[:, d], z[:, d]) ** 2 for d in range(x.shape[1]))
        tile: Floats = np.exp(-0.5 * np.asarray(squares))
        return tile


class Posterior(NamedTuple):
    means: Floats
    variances: Floats
    log_likelihood: float


def log_determinant(path: str, offset: int, n: int) -> float:
    """Reads the factor's diagonal. A mapping would bring in the pages around each word too."""
    with open(path, "rb") as file:
        diagonal = [np.fromfile(file, count=1, offset=8 * n if i else offset) for i in range(n)]
    return 2 * float(np.log(diagonal).sum())


def regress(x: Floats, y: Floats, queries: Floats, memory: str) -> Posterior:
    with tempfile.TemporaryDirectory() as folder:
        path = f"{folder}/factor.npy"
        factor = trigen.cholesky(KernelMatrix(x, x), shift=NOISE, memory=memory, out=path)
        z = trigen.trsm(factor, y, memory=memory)
        v = trigen.trsm(factor, KernelMatrix(x, queries), memory=memory)
        twice = z @ z + log_determinant(path, factor.offset, len(x)) + len(x) * np.log(2 * np.pi)
    return Posterior(z @ v, 1 - np.einsum("ij,ij->j", v, v), -0.5 * float(twice))


def truth(points: Floats) -> Floats:
    values: Floats = np.sin(2 * points[:, 0]) * np.cos(3 * points[:, 1])
    return values


def main(points: str = "30000", memory: str = "256MiB") -> None:
    random = np.random.default_rng(1)
    x, queries = random.uniform(-3, 3, (int(points), 2)), random.uniform(-3, 3, (100, 2))
    y = truth(x) + random.normal(0, NOISE ** 0.5, len(x))
    posterior = regress(x, y, queries, memory)
    errors = posterior.means - truth(queries)
    print(f"log-likelihood    {posterior.log_likelihood:.3f}")
    print(f"error of means    {np.sqrt(np.mean(errors ** 2)):.4f}")
    print(f"predicted error   {np.sqrt(np.mean(posterior.variances)):.4f}")
    print(f"peak memory       {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MiB")


if __name__ == "__main__":
    main(*sys.argv[1:])
