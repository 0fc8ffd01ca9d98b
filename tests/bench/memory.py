"""Kernels in memory, beside OpenBLAS and BLIS.

usage: memory.py [targets] [f32] [avx2] [neighbours]; all of them by default."""
import glob
import os
import re
import statistics
import sys
import tempfile

from harness import ROOT, execute, trigen
from measure import print_heading, print_row, save_chart
from peers import NATIVE, PEERS, environment, kernel_choices

BENCH = ROOT / "tests" / "bench"
ROUNDS = 9
# Kernel, N, M, threads, and the ratio that we aim for.
TARGETS = [("syrk", 4096, 2048, 1, 1.03), ("syrk", 4096, 2048, 2, 1.03),
           ("cholesky", 6144, 0, 1, 1.15), ("cholesky", 6144, 0, 2, 1.15),
           ("syrk", 8, 4096, 1, 3), ("syrk", 16, 4096, 1, 3), ("syrk", 32, 2048, 1, 3),
           ("syrk", 64, 64, 1, 1.3), ("syrk", 256, 256, 1, 1.3),
           *(("cholesky", n, 0, 1, 3) for n in (8, 16, 32, 64)), ("cholesky", 256, 0, 1, 2)]
NEIGHBOURS = [*(("syrk", n, m, 1, "") for n, m in [
    (7, 4095), (9, 4097), (15, 4095), (17, 4097), (31, 2047), (33, 2049), (57, 2049),
    (63, 63), (65, 65),
    (255, 255), (257, 257), (4095, 2047), (4097, 2049)]),
    *(("cholesky", n, 0, 1, "") for n in [
        7, 9, 15, 17, 20, 21, 31, 33, 63, 65, 160, 161, 255, 257, 6143])]


def build(kernel, n, m, threads, kind, target):
    for path in glob.glob("*.[ch]"):
        os.remove(path)
    shape = f"-n {n} -m {m}" if kernel == "syrk" else f"-n {n}"
    trigen(f"emit {kernel} {shape} --threads {threads} --type {kind} --target {target} "
           "--name kernel -o . --standalone")
    execute(os.environ.get("CC", "cc"), "-O2", "-I.", f"-DCHOLESKY={int(kernel == 'cholesky')}",
            "-DREAL=" + ("double" if kind == "f64" else "float"), *glob.glob("*.c"),
            BENCH / "contest.c", "-lm")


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
    flops = n * (n + 1) * m if kernel == "syrk" else n * (n + 1) * (2 * n + 1) / 6
    rate = flops / statistics.median(seconds[0] for seconds in rounds) / 1e9
    share = rate / (core_peak * threads * (2 if kind == "f32" else 1))
    label = (f"SYRK {n}×{m}" if m else f"Cholesky {n}") + (", 2 threads" if threads > 1 else "")
    cells = [f"{ratio:.2f} ({name})" for ratio, name in zip(ratios, names)] + [""]
    print_row(label, aim, *cells[:2], f"{rate:.1f}", f"{share:.0%}")
    return label, min(ratios)


def table(title, cases, kind="f64", target=NATIVE):
    core_peak = max(peak(target) for _ in range(3))
    print(f"\n{title}: {kind} on {target}, whose peak here is {core_peak:.1f} GFLOP/s of f64")
    print_heading("work", "aim", "÷ OpenBLAS", "÷ BLIS", "GFLOP/s", "of peak")
    return [compare(case, kind, target, core_peak) for case in cases]


def main(parts):
    chart = os.path.abspath(os.environ.get("TRIGEN_CHART", "speed.svg"))
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        if "targets" in parts:
            save_chart(table("Targets", TARGETS), chart)
        if "f32" in parts:
            table("Single precision", TARGETS, kind="f32")
        if "avx2" in parts and NATIVE == "avx512":
            table("Both sides held to AVX2", TARGETS, target="avx2")
        if "neighbours" in parts:
            table("Neighbouring sizes", NEIGHBOURS)


if __name__ == "__main__":
    main(sys.argv[1:] or ["targets", "f32", "avx2", "neighbours"])
