"""Rewritten nests beside their own loops, from the smallest sizes up.

usage: rewrite_sizes.py [all] [NEST...]

With `all`, it prints the ratio at every size. The nests are those of tests/rewrite whose arrays can
have any size."""
import concurrent.futures
import glob
import os
import sys
import tempfile

from harness import ROOT, execute
from measure import print_heading, print_row

sys.path.append(str(ROOT / "tests" / "rewrite"))
from forms import NESTS  # noqa: E402
from rig import rewrite  # noqa: E402

ORDERS = [2, 3, 4, 6, 8, 12, 16, 20, 24, 32, 40, 48, 64, 200]
COLUMNS = [1, 2, 4, 8, 12, 16, 32, 64, 500]
# The placing of a loop alone can move its speed by more than a tenth.
ALIGNED = ["-falign-functions=64", "-falign-loops=64"]
BUILDS = ["-O2", "-O3 -march=native"]


def build(flags):
    """The kernels are compiled apart, so that those of one build serve the other."""
    for name, more in [("before", []), ("after", glob.glob("*.o"))]:
        execute("gcc", *flags.split(), *ALIGNED, "-w", "-shared", "-fPIC", "-Wl,-Bsymbolic",
                "-fno-semantic-interposition", f"{name}.c", *more, "-lm", "-o", f"{name}.so")


def race(it):
    """The rewritten nest's time over its loops', for each N and M."""
    sizes = [(n, m) for n in ORDERS for m in ([n] if "cholesky" in it.name else COLUMNS)]
    done = execute("./race", it.name, 4 if it.real == "float" else 8, int(it.style == "pointers"),
                   "./before.so", "./after.so", input="".join(f"{n} {m}\n" for n, m in sizes))
    return dict(zip(sizes, map(float, done.stdout.split())))


def main(words):
    names = [word for word in words if word != "all"]
    nests = [it for it in NESTS if it.style in ["vla", "flat", "pointers"] and "LD" not in it.body
             and (it.name in names or not names)]
    rewrite(nests, "--kernels kernels")
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(lambda path: execute("gcc", "-O2", "-fPIC", "-c", path),
                      glob.glob("kernels/*.c")))
    execute("gcc", "-O2", f"-I{ROOT}/generator", ROOT / "tests/bench/nests/race.c", "-o", "race")
    for flags in BUILDS:
        build(flags)
        print_heading(f"`{flags}`", "worst time ÷ the loops'", "at", "at N = 2", "at N = 200")
        for it in nests:
            ratios = race(it)
            worst, least, most = max(ratios, key=ratios.get), min(ratios), max(ratios)
            print_row(it.name, f"{ratios[worst]:.2f}", "{}×{}".format(*worst),
                      f"{ratios[least]:.2f}", f"{ratios[most]:.2f}")
            for n in ORDERS if "all" in words else []:
                print(f"{n:4}", *(f"{ratios[size]:5.2f}" for size in ratios if size[0] == n))


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    main(sys.argv[1:])
