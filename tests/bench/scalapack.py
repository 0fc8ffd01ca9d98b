"""Several ranks on one machine, beside ScaLAPACK.

usage: scalapack.py [traffic] [speed] [memory] [predicted]; all of them by default."""
import glob
import itertools
import math
import os
import pathlib
import statistics
import sys
import tempfile

import numpy as np

from harness import ROOT, TRIGEN, execute, trigen, trigen_json
from measure import print_heading, print_row
from peers import environment, kernel_choices
from ranks import messages, monitored, mpiexec, use_mpi

N, ROUNDS = 4096, 15
SHAPES = {"syrk": f"syrk -n {N} -m {N} --beta 0", "cholesky": f"cholesky -n {N}"}


def build(kernel):
    trigen(f"emit {SHAPES[kernel]} --ranks 2 --name kernel -o gen")
    execute("mpicc", "-O2", "-Igen", f"-DCHOLESKY={int(kernel == 'cholesky')}", "-o", "race",
            ROOT / "tests/bench/ranks/race.c", *glob.glob("gen/*.c"), "-lscalapack-openmpi", "-lm")


def settings(kernel, ranks, blocks):
    """Every grid, both triangles, and for SYRK both orders of A."""
    grids = [f"{rows},{ranks // rows}" for rows in range(1, ranks + 1) if ranks % rows == 0]
    orders = "NT" if kernel == "syrk" else "N"
    return [",".join(it) for it in itertools.product(grids, blocks, "LU", orders)]


def race(ranks, rounds, contenders, env, core="Haswell"):
    """Each contender's list of seconds."""
    env = {**environment({"OpenBLAS": core}, env), "OPENBLAS_NUM_THREADS": "1"}
    lines = execute(*mpiexec(ranks), "./race", rounds, *contenders, env=env).stdout.splitlines()
    return list(zip(*([float(word) for word in line.split()] for line in lines)))


def write_input(kernel, n):
    matrix = np.random.default_rng(1).random((n, n))
    np.save("in.npy", matrix + n * np.eye(n) if kernel == "cholesky" else matrix)


def megabytes_seen():
    return sum(count for _, _, count in messages("EI")) / 1e6


def traffic():
    """trigen's is a whole run from file to file. ScaLAPACK's matrices are made where they lie."""
    print_heading("work", "ranks", "trigen, MB", "ScaLAPACK, MB", "its best setting", "ratio")
    for kernel, ranks in itertools.product(SHAPES, [6, 12]):
        build(kernel)
        write_input(kernel, N)
        trigen(f"run {kernel} in.npy -o out.npy --ranks {ranks} --memory 256MiB", env=monitored())
        ours, theirs = megabytes_seen(), []
        for setting in settings(kernel, ranks, ["32", "64", "128"]):
            race(ranks, 1, [setting], monitored())
            theirs.append((megabytes_seen(), setting))
        least, best = min(theirs)
        print_row(kernel, ranks, f"{ours:.1f}", f"{least:.1f}", best, f"{least / ours:.2f}")


def speed():
    """A trial picks ScaLAPACK's few best settings. The least ratio to any of them is the figure."""
    print_heading("2 ranks", "speed ratio", "trigen, s", "ScaLAPACK, s", "its best setting")
    for kernel in SHAPES:
        build(kernel)
        every, found = settings(kernel, 2, ["64", "128", "256", "512"]), []
        for core in kernel_choices("OpenBLAS"):
            trial = sorted(zip(map(min, race(2, 2, every, os.environ, core)), every))
            best = [setting for _, setting in trial[:3]]
            ours, *others = race(2, ROUNDS, ["trigen", *best], os.environ, core)
            found += [(statistics.median(b / a for a, b in zip(ours, theirs)),
                       statistics.median(ours), statistics.median(theirs), f"{setting} {core}")
                      for setting, theirs in zip(best, others)]
        *figures, setting = min(found)
        print_row(kernel, *(f"{figure:.2f}" for figure in figures), setting)


def memory():
    """The run is made twice, so that the compiler is not counted."""
    print_heading("work", "ranks", "budget, MiB", "first rank, MiB over", "others, MiB over")
    for kernel, (n, ranks, budget) in itertools.product(
            SHAPES, [(4096, 2, 1), (4096, 6, 8), (4096, 13, 4), (8192, 2, 64), (8192, 7, 16)]):
        write_input(kernel, n)
        line = f"run {kernel} in.npy -o out.npy --ranks {ranks} --memory {budget}MiB".split()
        timed = 'exec /usr/bin/time -f %M -o "resident.$OMPI_COMM_WORLD_RANK" "$@"'
        for _ in range(2):
            execute(*mpiexec(ranks), "sh", "-c", timed, "sh", TRIGEN, *line)
        over = [int(pathlib.Path(f"resident.{rank}").read_text()) / 1024 - budget
                for rank in range(ranks)]
        print_row(f"{kernel} {n}", ranks, budget, f"{over[0]:.0f}", f"{max(over[1:]):.0f}")


def predicted():
    """How often a word of A, or of the factor, is sent. A square grid sends it 2√P - 2 times."""
    n = 500000
    print_heading("ranks", "Cholesky's pattern", "a square grid, 2√P − 2", "SYRK", "busiest",
                  "Cholesky", "busiest")
    for ranks in [6, 13, 31, 57, 64, 128, 133, 256, 273, 512, 553, 1024, 1057]:
        cells = []
        for shape, words in [(f"syrk -n {n} -m {n}", n * n), (f"cholesky -n {n}", n * (n + 1) / 2)]:
            plan = trigen_json(f"plan {shape} --ranks {ranks} --target avx2")
            work = [it["multiply_adds"] for it in plan["by_rank"]]
            cells += [f"{plan['sent'] / words:.1f}", f"{max(work) * ranks / sum(work):.2f}"]
        print_row(ranks, plan["pattern"], f"{2 * math.sqrt(ranks) - 2:.1f}", *cells)


PARTS = {"traffic": traffic, "speed": speed, "memory": memory, "predicted": predicted}
use_mpi()
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
