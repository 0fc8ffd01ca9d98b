"""Kernels in memory, beside OpenBLAS and BLIS.

usage: memory.py [PART...] [ROW...]

The parts are targets, kernels, f32, avx2 and neighbours; all of them by default. Rows pick some of
their lines, by kernel, by N or by both: `memory.py kernels trsm weighted:64 :8`."""
import glob
import os
import pathlib
import re
import statistics
import sys
import tempfile

from harness import ROOT, execute, trigen
from measure import print_heading, print_row, save_chart
from peers import NATIVE, PEERS, environment, kernel_choices
from signatures import SIGNATURES, arguments_header, command_of

BENCH = ROOT / "tests" / "bench"
ROUNDS = 9
PARTS = ["targets", "kernels", "f32", "avx2", "neighbours"]
# Each kernel's title, and its operations for N and M.
WORK = {"syrk": ("SYRK", lambda n, m: n * (n + 1) * m),
        "cholesky": ("Cholesky", lambda n, m: n * (n + 1) * (2 * n + 1) / 6),
        "trsm": ("TRSM", lambda n, m: n * n * m),
        "trmm": ("TRMM", lambda n, m: n * n * m),
        "solve": ("solve", lambda n, m: 2 * n * n * m),
        "inverse": ("inverse", lambda n, m: n * (n + 1) * (2 * n + 1) / 3),
        "syr2k": ("SYR2K", lambda n, m: 2 * n * (n + 1) * m),
        "symm": ("SYMM", lambda n, m: 2 * n * n * m),
        "weighted": ("weighted SYRK", lambda n, m: n * (n + 1) * m)}
# Kernel, N, M, threads, and the ratio that we aim for.
TARGETS = [("syrk", 4096, 2048, 1, 1.03), ("syrk", 4096, 2048, 2, 1.03),
           ("cholesky", 6144, 0, 1, 1.15), ("cholesky", 6144, 0, 2, 1.15),
           ("syrk", 8, 4096, 1, 3), ("syrk", 16, 4096, 1, 3), ("syrk", 32, 2048, 1, 3),
           ("syrk", 64, 64, 1, 1.3), ("syrk", 256, 256, 1, 1.3),
           *(("cholesky", n, 0, 1, 3) for n in (8, 16, 32, 64)), ("cholesky", 256, 0, 1, 2)]
KERNELS = [(kernel, n, 0 if kernel == "inverse" else n, 1, 1)
           for kernel in ["trsm", "trmm", "solve", "inverse", "syr2k", "symm", "weighted"]
           for n in [8, 64, 2048]]
NEIGHBOURS = [*(("syrk", n, m, 1, "") for n, m in [
    (7, 4095), (9, 4097), (15, 4095), (17, 4097), (31, 2047), (33, 2049), (57, 2049),
    (63, 63), (65, 65),
    (255, 255), (257, 257), (4095, 2047), (4097, 2049)]),
    *(("cholesky", n, 0, 1, "") for n in [
        7, 9, 15, 17, 20, 21, 31, 33, 63, 65, 160, 161, 255, 257, 6143]),
    *((kernel, size, 0 if kernel == "inverse" else size, 1, "")
      for kernel, n, *_ in KERNELS if n == 8 for size in [5, 13, 21, 43, 131, 200])]


def build(kernel, n, m, threads, kind, target):
    for path in glob.glob("*.[ch]"):
        os.remove(path)
    problem = (f"{command_of(kernel)} -n {n} {f'-m {m}' if m else ''} --threads {threads} "
               f"--type {kind} --target {target}")
    trigen(f"emit {problem} --name kernel -o . --standalone")
    pathlib.Path("arguments.h").write_text(arguments_header(problem))
    compiler = [os.environ.get("CC", "cc"), "-I.", f"-I{ROOT}/tests/support"]
    # What is done on a library's behalf gets every help from the compiler.
    execute(*compiler, "-O3", "-march=native", "-fno-math-errno", "-c", BENCH / "routines.c")
    execute(*compiler, "-O2", *glob.glob("*.c"), BENCH / "contest.c", "routines.o", "-lm")


def contest(rounds, threads, settings):
    """Gives the seconds of each round, ours first, and the names of the peers' kernels."""
    env = environment(settings)
    env.update(OPENBLAS_NUM_THREADS=str(threads), BLIS_NUM_THREADS=str(threads),
               OPENBLAS_VERBOSE="2", BLIS_ARCH_DEBUG="1")
    done = execute("./a.out", rounds, threads, *(PEERS[peer][0] for peer in settings), env=env)
    names = re.findall(r"(?:Core: |sub-configuration ')(\w+)", done.stderr)
    return [[float(word) for word in line.split()] for line in done.stdout.splitlines()], names


def median_ratio(rounds, peer):
    return statistics.median(seconds[peer] / seconds[0] for seconds in rounds)


def best_setting(peer, target):
    return min(kernel_choices(peer, target),
               key=lambda value: median_ratio(contest(ROUNDS, 1, {peer: value})[0], 1))


def peak(target):
    """GFLOP/s of f64 on one core."""
    width = {"avx512": 64, "avx2": 32, "sse2": 16}[target]
    execute("gcc", "-O2", "-march=native", f"-DVECTOR_BYTES={width}", "-opeak", BENCH / "peak.c")
    return float(execute("./peak").stdout)


def compare(case, kind, target, core_peak):
    kernel, n, m, threads, aim = case
    build(kernel, min(n, 1024), min(m, 1024) if n > 1024 else m, 1, kind, target)
    settings = {peer: best_setting(peer, target) for peer in PEERS
                if peer == "OpenBLAS" or kernel == "syrk"}
    if n > 1024:
        build(kernel, n, m, threads, kind, target)
    rounds, names = contest(ROUNDS if n > 1024 else 5 * ROUNDS, threads, settings)
    ratios = [median_ratio(rounds, peer + 1) for peer in range(len(settings))]
    title, operations = WORK[kernel]
    rate = operations(n, m) / statistics.median(seconds[0] for seconds in rounds) / 1e9
    share = rate / (core_peak * threads * (2 if kind == "f32" else 1))
    label = f"{title} {n}" + (f"×{m}" if m else "") + (", 2 threads" if threads > 1 else "")
    cells = [f"{ratio:.2f} ({name})" for ratio, name in zip(ratios, names)] + [""]
    print_row(label, aim, *cells[:2], f"{rate:.1f}", f"{share:.0%}")
    return label, min(ratios)


def is_picked(case, rows):
    kernel, n = case[:2]
    return not rows or not {kernel, f"{kernel}:{n}", f":{n}"}.isdisjoint(rows)


def table(title, cases, rows, kind="f64", target=NATIVE):
    cases = [case for case in cases if is_picked(case, rows)]
    if not cases:
        return []
    core_peak = max(peak(target) for _ in range(3))
    print(f"\n{title}: {kind} on {target}, whose peak here is {core_peak:.1f} GFLOP/s of f64")
    print_heading("work", "aim", "÷ OpenBLAS", "÷ BLIS", "GFLOP/s", "of peak")
    return [compare(case, kind, target, core_peak) for case in cases]


def main(words):
    parts = [word for word in words if word in PARTS] or PARTS
    rows = [word for word in words if word not in PARTS]
    if any(row.partition(":")[0] not in ["", *SIGNATURES] for row in rows):
        sys.exit(__doc__)
    chart = os.path.abspath(os.environ.get("TRIGEN_CHART", "speed.svg"))
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        if "targets" in parts:
            ratios = table("Targets", TARGETS, rows)
            if not rows:
                save_chart(ratios, chart)
        if "kernels" in parts:
            table("The other kernels", KERNELS, rows)
        if "f32" in parts:
            table("Single precision", TARGETS, rows, kind="f32")
        if "avx2" in parts and NATIVE == "avx512":
            table("Both sides held to AVX2", TARGETS, rows, target="avx2")
        if "neighbours" in parts:
            table("Neighbouring sizes", NEIGHBOURS, rows)


if __name__ == "__main__":
    main(sys.argv[1:])
