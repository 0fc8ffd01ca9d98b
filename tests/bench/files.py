"""From file to file in a small budget.

usage: files.py [python] [direct] [throttled] [scale]; all of them by default."""
import os
import sys
import tempfile

import numpy as np

from harness import TRIGEN, execute
from measure import afresh, interleave, print_heading, print_row, speed_ratio, summary
from peers import environment, fastest_openblas

ROUNDS = 3
JOBS = [("syrk", 8192, 4096), ("cholesky", 12288, 12288)]
TEN_TIMES = [("syrk", 16384, 10240), ("cholesky", 26500, 26500)]
# Each transposes where that lets the library work in place, without a copy.
PEERS = {
    "syrk": "import numpy as np; a = np.load('in.npy'); np.save('theirs.npy', a @ a.T)",
    "cholesky": "import numpy as np, scipy.linalg as s; k = np.load('in.npy'); np.save("
                "'theirs.npy', s.cholesky(k.T, overwrite_a=True, check_finite=False).T)",
}
SYNC = "; import os; os.fsync(os.open('theirs.npy', os.O_RDONLY))"


def write_input(kernel, rows, columns):
    """Cholesky reads only the lower triangle, on both sides."""
    matrix = np.random.default_rng(1).random((rows, columns))
    if kernel == "cholesky":
        matrix[np.diag_indices(rows)] += rows
    np.save("in.npy", matrix)


def ours(kernel, options, output="ours.npy"):
    return afresh(output, TRIGEN, "run", kernel, "in.npy", "-o", output, *options.split())


def check(kernel, output):
    """Recomputes some elements from their definition."""
    given, result = np.load("in.npy", mmap_mode="r"), np.load(output, mmap_mode="r")
    for j, i in np.sort(np.random.default_rng(2).integers(len(given), size=(200, 2))):
        if kernel == "syrk":
            np.testing.assert_allclose([result[i, j], result[j, i]], given[i] @ given[j], 1e-12)
        else:
            np.testing.assert_allclose(result[i] @ result[j], given[i, j], 1e-12, 1e-12)


def compare(job, options, rival):
    write_input(*job)
    mine, theirs = interleave([ours(job[0], options), rival], ROUNDS)
    for output in ["ours.npy", "theirs.npy"]:
        check(job[0], output)
    print_row("{} {}×{}".format(*job), f"{speed_ratio(mine, theirs):.2f}", summary(mine),
              summary(theirs))


def against_python():
    """trigen always syncs its output. The peer is timed both ways."""
    core = fastest_openblas()
    for name, ending in [("NumPy, SciPy", ""), ("NumPy, SciPy, synced", SYNC)]:
        print_heading("in 64 MiB", "speed ratio", "trigen", f"{name} ({core})")
        for job in JOBS:
            peer = afresh("theirs.npy", sys.executable, "-c", PEERS[job[0]] + ending,
                          env=environment({"OpenBLAS": core}))
            compare(job, "--memory 64MiB", peer)


def direct():
    print_heading("in 64 MiB", "speed ratio", "`--direct`", "page cache")
    for job in JOBS:
        compare(job, "--memory 64MiB --direct", ours(job[0], "--memory 64MiB", "theirs.npy"))


def throttled():
    options = "--memory 1MiB --io-rate 150MB"
    print_heading(f"`{options}`", "speed ratio", "`auto`", "`square`")
    square = ours("syrk", options + " --schedule square", "theirs.npy")
    compare(("syrk", 4096, 3072), options, square)


def scale():
    print_heading("in 64 MiB", "GFLOP/s", "trigen")
    for pair in zip(JOBS, TEN_TIMES):
        for kernel, rows, columns in pair:
            write_input(kernel, rows, columns)
            compile_only(kernel)
            usage = ours(kernel, "--memory 64MiB")()
            check(kernel, "ours.npy")
            flops = rows * rows * columns / (1 if kernel == "syrk" else 3)
            print_row(f"{kernel} {rows}×{columns}", f"{flops / usage.seconds / 1e9:.0f}",
                      summary([usage]))


def compile_only(kernel):
    """Caches the kernel, so that the compiler's time and memory are not counted."""
    execute("timeout", "8", TRIGEN, "run", kernel, "in.npy", "-o", "ours.npy", "--memory", "64MiB",
            status=None)


PARTS = {"python": against_python, "direct": direct, "throttled": throttled, "scale": scale}
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
