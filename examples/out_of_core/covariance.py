"""Builds a covariance matrix, factors it and solves with it, in a far smaller memory.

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
    """How far A·Aᵀ·X/M is from B, in units of N roundings."""
    a, x, b = (np.load(folder / name) for name in ("A.npy", "X.npy", "B.npy"))
    error = np.linalg.norm(a @ (a.T @ x) / SAMPLES - b) / np.linalg.norm(b)
    return float(error / (VARIABLES * np.finfo(float).eps))


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        samples = np.random.default_rng(1).standard_normal((VARIABLES, SAMPLES))
        np.save(folder / "A.npy", samples - samples.mean(axis=1, keepdims=True))
        np.save(folder / "B.npy", np.random.default_rng(2).standard_normal((VARIABLES, 4)))
        print(f"A.npy holds {SAMPLES} samples of {VARIABLES} variables. Their covariance takes "
              f"{VARIABLES**2 * 8 / 2**20:.0f} MiB.")
        trigen(folder, f"run syrk A.npy -o K.npy --alpha {1 / SAMPLES} --memory {MEMORY}")
        trigen(folder, f"run cholesky K.npy -o L.npy --memory {MEMORY}")
        trigen(folder, f"run solve L.npy B.npy -o X.npy --memory {MEMORY}")
        ratio = residual(folder)
    print(f"\nscaled residual {ratio:.2g}: {'right' if ratio < 30 else 'WRONG'}")
    return 0 if ratio < 30 else 1


if __name__ == "__main__":
    sys.exit(main())
