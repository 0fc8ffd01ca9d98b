"""Plain loops after `trigen rewrite`, beside what optimising compilers make of them.

usage: rewrite.py [PROGRAM...]"""
import os
import subprocess
import sys
import tempfile

import numpy as np

from harness import TRIGEN, execute
from measure import (Usage, interleave, measure, median_seconds, print_heading, print_row,
                     speed_ratio)
from suite import write_program

ROUNDS = 5
PRODUCT = 1200 * 1201 * 1000
JOBS = [("syrk", 1200, 1000, PRODUCT), ("cholesky", 2000, 1, 2000 ** 3 / 3),
        ("syr2k", 1200, 1000, 2 * PRODUCT), ("symm", 1000, 1200, 2 * 1000 * 1000 * 1200),
        ("trmm", 1000, 1200, 1000 * 1000 * 1200), ("covariance", 1200, 1400, 1200 * 1201 * 1400)]
NATIVE = "-O3 -march=native"
POLLY = f"clang-19 {NATIVE} -mllvm -polly"
PEERS = {"gcc": [f"gcc {NATIVE}"],
         "Polly": [POLLY, f"{POLLY} -mllvm -polly-vectorizer=stripmine",
                   f"{POLLY} -mllvm -polly-position=early"]}


def build(command, source, flags, program):
    """Gives a function that runs the program, and times its kernel."""
    execute(*command.split(), *flags, source, "-lm", "-o", program)

    def run():
        done = subprocess.run([f"./{program}"], capture_output=True, check=True)
        return Usage(float(done.stderr), 0, np.frombuffer(done.stdout))
    return run


def contest(kernel, n, m, flops):
    write_program(kernel)
    flags = ["-Iinclude", f"-DROWS={n}", f"-DDEPTH={m}"]
    rewriting = measure(TRIGEN, "rewrite", f"{kernel}.c", "-o", "fast.c", "--", *flags)
    commands = [command for each in PEERS.values() for command in each]
    ours, *theirs = interleave(
        [build(f"gcc {NATIVE}", "fast.c", flags, "fast")] +
        [build(command, f"{kernel}.c", flags, f"peer{i}") for i, command in enumerate(commands)],
        ROUNDS)
    for runs in theirs:
        np.testing.assert_allclose(ours[0].output, runs[0].output, 1e-12, 1e-12, equal_nan=False)
    best = [min((theirs[commands.index(command)] for command in each), key=median_seconds)
            for each in PEERS.values()]
    print_row(f"{kernel} {n}" + (f"×{m}" if m > 1 else ""),
              f"{min(speed_ratio(ours, runs) for runs in best):.1f}",
              *(f"{flops / median_seconds(runs) / 1e9:.1f}" for runs in [ours, *best]),
              f"{rewriting.seconds:.2f}")


print_heading("work", "÷ the better", "rewritten, GFLOP/s", *PEERS, "to rewrite, s")
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for job in JOBS:
        if job[0] in sys.argv[1:] or not sys.argv[1:]:
            contest(*job)
