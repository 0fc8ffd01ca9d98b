"""Kernels in memory, beside the fastest of their peers.

usage: memory.py [PART...] [ROW...] [f32|f64] [avx2] [seed=X]

The parts are named, drawn, large and kernels; all of them by default. A row such as syrk:70x19,
cholesky:130 or cholesky:3001:2, with its threads last, is raced instead."""
import os
import random
import statistics
import sys
import tempfile

from contest import BENCH, REFERENCE, Shape, best_peer, best_settings, compare
from harness import execute
from measure import print_heading, print_row, save_chart
from peers import NATIVE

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
NAMED = """syrk:4x4 syrk:7x5 syrk:13x13 syrk:27x27 syrk:70x70 syrk:110x19 syrk:300x300 syrk:450x9
    syrk:8x4096 syrk:32x2048 cholesky:3 cholesky:5 cholesky:9 cholesky:21 cholesky:52 cholesky:130
    cholesky:420 solve:4x4 solve:9x5 solve:27x27 solve:130x4 solve:300x300""".split()
LARGE = """syrk:1500x1100 syrk:4096x2048 syrk:4096x2048:2 cholesky:3001 cholesky:3001:2
    cholesky:6144 cholesky:6144:2 solve:3001x4""".split()
KERNELS = [f"{kernel}:{n}" + ("" if kernel == "inverse" else f"x{n}")
           for kernel in ["trsm", "trmm", "solve", "inverse", "syr2k", "symm", "weighted"]
           for n in [8, 64, 2048]]


def drawn(seed):
    """N is drawn evenly in its logarithm from 5 to 2048, and M from 4 to 512."""
    draw = random.Random(seed)
    sizes = [(kernel, round(5 * 410 ** ((i + draw.random()) / 8)), round(4 * 128 ** draw.random()))
             for kernel in ["syrk", "cholesky", "solve"] for i in range(8)]
    return [f"{kernel}:{n}" + ("" if kernel == "cholesky" else f"x{m}") for kernel, n, m in sizes]


def shape_of(row, kind, target):
    kernel, size, threads = [*row.split(":"), 1][:3]
    n, m = [*size.split("x"), 0][:2]
    return Shape(kernel, int(n), int(m), kind, target, int(threads))


def peak(target):
    """GFLOP/s of f64 on one core."""
    width = {"avx512": 64, "avx2": 32, "sse2": 16}[target]
    execute("gcc", "-O2", "-march=native", f"-DVECTOR_BYTES={width}", "-opeak", BENCH / "peak.c")
    return max(float(execute("./peak").stdout) for _ in range(3))


def table_row(shape, settings, core_peak):
    outcome = compare(shape, settings)
    title, operations = WORK[shape.kernel]
    label = (f"{title} {shape.n}" + (f"×{shape.m}" if shape.m else "") +
             (f", {shape.threads} threads" if shape.threads > 1 else ""))
    rate = operations(shape.n, shape.m) / outcome.seconds / 1e9
    share = rate / (core_peak * shape.threads * (2 if shape.kind == "f32" else 1))
    peer = best_peer(outcome)
    others = [f"{outcome.ratios[name]:.2f}" if name in outcome.ratios else ""
              for name in ["OpenBLAS", REFERENCE]]
    print_row(label, f"{outcome.ratios[peer]:.2f}", peer, *others, f"{rate:.1f}", f"{share:.0%}")
    return label, outcome.ratios[peer]


def table(title, shapes, settings, core_peak):
    print(f"\n{title}: {shapes[0].kind} on {shapes[0].target}")
    print_heading("work", "÷ the best", "which is", "÷ OpenBLAS", f"÷ {REFERENCE}", "GFLOP/s",
                  "of peak")
    rows = [table_row(shape, settings, core_peak) for shape in shapes]
    small = [ratio for shape, (_, ratio) in zip(shapes, rows) if shape.n <= 100]
    if small:
        print(f"\nThe geometric mean for N ≤ 100 is {statistics.geometric_mean(small):.2f}.")
    return rows


def main(words):
    seed = next((word[5:] for word in words if word.startswith("seed=")), "1")
    parts = {"named": NAMED, "drawn": drawn(int(seed)), "large": LARGE, "kernels": KERNELS}
    rows = [word for word in words if word.partition(":")[0] in WORK]
    if set(words) - {*parts, *rows, "f32", "f64", "avx2", f"seed={seed}"}:
        sys.exit(__doc__)
    picked = {name: parts[name] for name in words if name in parts}
    picked = {**picked, "asked for": rows} if rows else picked or parts
    target = "avx2" if "avx2" in words else NATIVE
    chart = os.path.abspath(os.environ.get("TRIGEN_CHART", "speed.svg"))
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        core_peak = peak(target)
        for kind in [word for word in words if word in ["f64", "f32"]] or ["f64", "f32"]:
            settings = best_settings(kind, target)
            print(f"\nThe peak is {core_peak:.1f} GFLOP/s of f64. The kernels are {settings}.")
            for name, part in picked.items():
                shapes = [shape_of(row, kind, target) for row in part]
                ratios = table(name, shapes, settings, core_peak)
                if (name, kind) == ("named", "f64"):
                    save_chart(ratios, chart)


if __name__ == "__main__":
    main(sys.argv[1:])
