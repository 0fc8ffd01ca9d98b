"""libtrigen_lapack.so, beside OpenBLAS and beside our kernels of fixed sizes.

usage: lapack.py [ROW...] [f32], with rows as memory.py takes them."""
import os
import sys
import tempfile

from contest import best_settings, build, race
from dropin import LIBRARY
from measure import print_heading, print_row
from memory import WORK, shape_of
from peers import NATIVE

ROWS = [f"{kernel}:{n}" + (f"x{min(n, 1024)}" if kernel not in ["cholesky", "inverse"] else "")
        for kernel in ["syrk", "cholesky", "solve", "syr2k", "symm", "inverse"]
        for n in [7, 19, 64, 101, 301, 2500]]


def main(words):
    kind = "f32" if "f32" in words else "f64"
    settings = best_settings(kind, NATIVE)
    print_heading(f"work, {kind} on {NATIVE}", "÷ the better OpenBLAS", "÷ the fixed kernel")
    for row in [word for word in words if ":" in word] or ROWS:
        shape = shape_of(row, kind, NATIVE)
        peers = {name: path for name, path in build(shape).items() if "OpenBLAS" in name}
        ratios = race(shape, {**peers, "ours": f"{LIBRARY}=*_"}, 25 if shape.n < 1000 else 7,
                      settings).ratios
        print_row(f"{WORK[shape.kernel][0]} {row.partition(':')[2]}",
                  f"{min(ratios[name] for name in peers if name in ratios) / ratios['ours']:.2f}",
                  f"{1 / ratios['ours']:.2f}")


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    main(sys.argv[1:])
