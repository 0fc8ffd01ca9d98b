"""The installed Python package, beside SciPy. Run this with a Python that has both."""
import statistics
import time
import timeit

import numpy as np
import scipy.linalg

import trigen


def seconds(function, calls):
    """OpenBLAS's threads spin for a while after a call, and so do ours."""
    time.sleep(0.15 if calls < 100 else 0)
    return timeit.timeit(function, number=calls) / calls


print("| N | ÷ SciPy | ÷ SciPy without `check_finite` |\n|---|---|---|")
for n in [8, 21, 64, 300, 1100, 4096]:
    k = np.random.default_rng(n).random((n, n))
    k = k + k.T + 2 * n * np.eye(n)
    contenders = [lambda: trigen.cholesky(k), lambda: scipy.linalg.cholesky(k),
                  lambda: scipy.linalg.cholesky(k.T, lower=True, check_finite=False)]
    rounds = [[seconds(it, max(1, 10 ** 8 // (n + 30) ** 3)) for it in contenders]
              for _ in range(7)]
    print(f"| {n} |", *[f"{statistics.median(it[i] / it[0] for it in rounds):.2f} |"
                        for i in [1, 2]])
