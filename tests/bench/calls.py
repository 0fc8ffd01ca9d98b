"""Two ways to call a kernel, each beside single calls on one thread: a batch, and a kept team."""
import glob
import os
import pathlib
import statistics
import tempfile

from harness import ROOT, execute, trigen
from measure import print_heading, print_row
from signatures import arguments_header

CASES = [*(f"cholesky -n {n} --batch" for n in [3, 6, 12]), "solve -n 6 -m 1 --batch",
         "cholesky -n 256 --threads 2", "syrk -n 256 -m 256 --threads 2",
         "solve -n 256 -m 256 --threads 2"]


def gain(problem):
    for path in glob.glob("*.[ch]"):
        os.remove(path)
    trigen(f"emit {problem} --name kernel -o . --standalone")
    pathlib.Path("arguments.h").write_text(arguments_header(problem))
    execute(os.environ.get("CC", "cc"), "-O2", "-I.", f"-I{ROOT}/tests/support", "-pthread",
            f"-I{ROOT}/generator", *["-DBATCH"] * ("--batch" in problem), *glob.glob("*.c"),
            ROOT / "tests" / "bench" / "calls" / "race.c", "-lm")
    return statistics.median(map(float, execute("./a.out").stdout.split()))


def main():
    print_heading("work", "f64", "f32")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for case in CASES:
            print_row(case, *(f"{gain(f'{case} --type {kind}'):.2f}" for kind in ["f64", "f32"]))


if __name__ == "__main__":
    main()
