"""`run grm` in 32 MiB, beside plink2 with all the memory that it wants.

usage: genomic.py [plink] [scale] [resume]; all of them by default."""
import json
import os
import sys
import tempfile

import numpy as np

from genetics import draw_genotypes, save_plink, unpack
from harness import TRIGEN, execute
from measure import (afresh, interleave, median_seconds, print_heading, print_row, speed_ratio,
                     summary)
from peers import environment, fastest_openblas

SAMPLES, VARIANTS, THREADS, ROUNDS = 5000, 20000, len(os.sched_getaffinity(0)), 5
GRM = [TRIGEN, "run", "grm", "g.bed", "--memory", "32MiB", "--threads", THREADS]
# Our output, PLINK's, and how it is asked for.
OUTPUTS = [("ours.npy", "theirs.rel.bin", "--make-rel meanimpute bin"),
           ("ours.rel.bin", "theirs.rel.bin", "--make-rel meanimpute triangle bin"),
           ("ours.grm.bin", "theirs.grm.bin", "--make-grm-bin meanimpute")]


def write_genotypes(samples, variants):
    """The same thousand variants come again and again, which makes them no faster."""
    save_plink("g", draw_genotypes(samples, 1000))
    for path, header in [("g.bed", 3), ("g.bim", 0)]:
        with open(path, "r+b") as file:
            file.write(file.read()[header:] * (variants // 1000 - 1))


def against_plink():
    write_genotypes(SAMPLES, VARIANTS)
    core = fastest_openblas()
    print_heading("output", "speed ratio", "trigen", f"plink2 ({core})")
    for output, theirs, words in OUTPUTS:
        plink = f"plink2 --bfile g --threads {THREADS} --out theirs {words}".split()
        runs = interleave([afresh(output, *GRM, "-o", output),
                           afresh(theirs, *plink, env=environment({"OpenBLAS": core}))], ROUNDS)
        print_row(output[4:], f"{speed_ratio(*runs):.2f}", *map(summary, runs))
    np.testing.assert_allclose(np.load("ours.npy"), unpack("theirs.rel.bin", "f8"), 0, 1e-9)


def scale():
    print_heading("samples × variants", "GFLOP/s", "trigen")
    for samples, variants in [(SAMPLES, VARIANTS), (SAMPLES, 10 * VARIANTS), (15811, VARIANTS)]:
        write_genotypes(samples, variants)
        execute("timeout", "5", *GRM, "-o", "ours.npy", status=None)
        usage = afresh("ours.npy", *GRM, "-o", "ours.npy")()
        print_row(f"{samples} × {variants}", f"{samples**2 * variants / usage.seconds / 1e9:.0f}",
                  summary([usage]))


def resume():
    write_genotypes(SAMPLES, VARIANTS)
    keeping = [*GRM, "-o", "kept.npy", "--resume", "--json"]
    plain, kept = interleave([afresh("ours.npy", *GRM, "-o", "ours.npy"),
                              afresh("kept.npy", *keeping)], 3)
    execute("timeout", "-s", "KILL", 0.9 * min(run.seconds for run in kept), *keeping, status=-9)
    rest = afresh("kept.npy", *keeping)()
    execute("cmp", "ours.npy", "kept.npy")
    print_heading("speed with `--resume`", "kept when killed at 90%", "time of the rest")
    print_row(f"{speed_ratio(kept, plain):.2f}", f"{json.loads(rest.output)['resumed']:.0%}",
              f"{rest.seconds / median_seconds(kept):.0%}")


PARTS = {"plink": against_plink, "scale": scale, "resume": resume}
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
