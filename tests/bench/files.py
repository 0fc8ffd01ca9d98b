"""From file to file in a small budget, beside NumPy and SciPy with all the memory they want."""
import os
import sys
import tempfile

import numpy as np

from harness import TRIGEN
from measure import interleave, measure, median_seconds, print_heading, print_row, speed_ratio

ROUNDS = 5
# Each transposes where that lets the library work in place, without a copy.
PEERS = {
    "syrk": "import numpy as np; a = np.load('in.npy'); np.save('theirs.npy', a @ a.T)",
    "cholesky": "import numpy as np, scipy.linalg as s; k = np.load('in.npy'); np.save("
                "'theirs.npy', s.cholesky(k.T, overwrite_a=True, check_finite=False).T)",
}


def write_input(kernel, rows, columns):
    matrix = np.random.default_rng(1).random((rows, columns))
    if kernel == "cholesky":
        matrix += matrix.T
        matrix[np.diag_indices(rows)] += 2 * rows
    np.save("in.npy", matrix)


def afresh(output, *command):
    """No one is charged for deleting an old output, or for flushing another's."""
    def run():
        if os.path.exists(output):
            os.remove(output)
        os.sync()
        return measure(*command)
    return run


def ours(kernel, options, output="ours.npy"):
    return afresh(output, TRIGEN, "run", kernel, "in.npy", "-o", output, *options.split())


def check_agreement():
    mine, theirs = np.load("ours.npy"), np.load("theirs.npy")
    assert np.abs(mine - theirs).max() <= 1e-12 * np.abs(theirs).max()


def against_python(kernel, rows, columns):
    write_input(kernel, rows, columns)
    peer = afresh("theirs.npy", sys.executable, "-c", PEERS[kernel])
    mine, theirs = interleave([ours(kernel, "--memory 64MiB"), peer], ROUNDS)
    check_agreement()
    print_row(f"{kernel} {rows}×{columns}", f"{speed_ratio(mine, theirs):.2f}",
              *(f"{median_seconds(runs):.2f} s, {max(run.mebibytes for run in runs):.0f} MiB"
                for runs in (mine, theirs)))


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    print_heading("file to file", "speed ratio", "trigen in 64 MiB", "NumPy, SciPy")
    against_python("syrk", 8192, 4096)
    against_python("cholesky", 12288, 12288)
