"""Reading text, beside numpy.loadtxt."""
import os
import pathlib
import tempfile
import time

import numpy as np

from harness import TRIGEN
from measure import (Usage, interleave, measure, median_seconds, print_heading, print_row,
                     speed_ratio)

ROUNDS, ROWS, COLUMNS = 5, 500000, 16


def write_table(values, times, form, delimiter):
    np.savetxt("part", values, form, delimiter)
    pathlib.Path("a.csv").write_bytes(pathlib.Path("part").read_bytes() * times)
    return "a.csv", {"delimiter": delimiter}


def write_array(values, times):
    np.savetxt("part", values.ravel(), "%.16e")
    pathlib.Path("a.mtx").write_bytes(
        b"%%%%MatrixMarket matrix array real general\n%d %d\n" % (COLUMNS, ROWS * times) +
        pathlib.Path("part").read_bytes() * times)
    return "a.mtx", {"skiprows": 2}


def write_entries(values, times):
    """In random order. Ten times as many list each entry ten times, as the product shows."""
    order = np.random.default_rng(2).permutation(values.size)
    np.savetxt("part", np.c_[order // COLUMNS + 1, order % COLUMNS + 1, values.ravel()[order]],
               "%d %d %.16e")
    pathlib.Path("a.mtx").write_bytes(
        b"%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n"
        % (ROWS, COLUMNS, values.size * times) +
        pathlib.Path("part").read_bytes() * times)
    return "a.mtx", {"skiprows": 2}


def contest(name, values, write, options="--transpose", power=1):
    """trigen's time is that of the whole process, which multiplies too. NumPy's is the call's."""
    def ours():
        return measure(TRIGEN, "run", "syrk", path, "-o", "c.npy", "--memory", "16MiB",
                       *options.split())

    def theirs():
        start = time.perf_counter()
        np.loadtxt(path, **arguments)
        return Usage(time.perf_counter() - start, 0, None)

    def check(times):
        np.testing.assert_allclose(np.load("c.npy"), times ** power * values.T @ values, 1e-9, 1e-5,
                                   equal_nan=False)
    path, arguments = write(values, 1)
    megabytes = os.path.getsize(path) / 1e6
    mine, numpy = interleave([ours, theirs], ROUNDS)
    check(1)
    write(values, 10)
    larger = [ours(), ours()][-1]
    check(10)
    print_row(name, f"{megabytes:.0f}", f"{speed_ratio(mine, numpy):.1f}",
              f"{megabytes / median_seconds(mine):.0f}",
              f"{mine[-1].mebibytes:.0f}, {larger.mebibytes:.0f}")


print_heading("text", "MB", "÷ loadtxt", "trigen, MB/s", "MiB, and at ten times the size")
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    normal = np.random.default_rng(1).standard_normal((ROWS, COLUMNS))
    contest("CSV, `%.18e`", normal, lambda *both: write_table(*both, "%.18e", ","))
    contest("TSV, `%.4f`", normal.round(4), lambda *both: write_table(*both, "%.4f", "\t"))
    contest("CSV, small integers", (normal * 99).round(),
            lambda *both: write_table(*both, "%d", ","))
    contest("Matrix Market array", normal, write_array, "")
    contest("Matrix Market coordinates", normal, write_entries, power=2)
