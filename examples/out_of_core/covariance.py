"""Builds a covariance matrix and factors it, in a memory that holds a sliver of it.

usage: covariance.py TRIGEN
"""
import pathlib
import subprocess
import sys
import tempfile

import numpy as np

VARIABLES, SAMPLES, MEMORY = 3000, 4000, "256KiB"


def trigen(folder: pathlib.Path, arguments: str) -> None:
    print(f"\n$ trigen {arguments}", flush=True)
    program = pathlib.Path(sys.argv[1]).resolve()
    subprocess.run([str(program), *arguments.split()], cwd=folder, check=True)


def residual(folder: pathlib.Path) -> float:
    """How far L·Lᵀ·x is from A·Aᵀ·x/M for random x, in units of N roundings."""
    a, factor = np.load(folder / "A.npy"), np.load(folder / "L.npy")
    x = np.random.default_rng(2).standard_normal((VARIABLES, 4))
    expected = a @ (a.T @ x) / SAMPLES
    error = np.linalg.norm(factor @ (factor.T @ x) - expected) / np.linalg.norm(expected)
    return float(error / (VARIABLES * np.finfo(float).eps))


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        samples = np.random.default_rng(1).standard_normal((VARIABLES, SAMPLES))
        np.save(folder / "A.npy", samples - samples.mean(axis=1, keepdims=True))
        print(f"A.npy holds {SAMPLES} samples of {VARIABLES} variables. Their covariance takes "
              f"{VARIABLES**2 * 8 / 2**20:.0f} MiB.")
        trigen(folder, f"run syrk A.npy -o K.npy --alpha {1 / SAMPLES} --memory {MEMORY}")
        trigen(folder, f"run cholesky K.npy -o L.npy --memory {MEMORY}")
        ratio = residual(folder)
    print(f"\nscaled residual {ratio:.2g}: {'right' if ratio < 30 else 'WRONG'}")
    return 0 if ratio < 30 else 1


if __name__ == "__main__":
    sys.exit(main())
