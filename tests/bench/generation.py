"""The time and memory to plan, prove, emit and compile, at a million rows."""
import os
import tempfile

from harness import TRIGEN
from measure import measure, print_heading, print_row

PROBLEMS = [f"{kernel} {budget}"
            for kernel in ["syrk -m 4096", "syrk -m 4096 --schedule tbs", "cholesky",
                           "cholesky --schedule lbc"]
            for budget in ["-S 3", "-S 55", "-S 4096 --panel 1", "--memory 1MiB", "--memory 64MiB"]]

print_heading("problem, with -n 1000000", "emit, s", "MiB", "source, KB", "gcc, s", "clang, s")
with tempfile.TemporaryDirectory() as folder:
    for problem in PROBLEMS:
        emit = measure(TRIGEN, *f"emit {problem} -n 1000000 --name f -o . --standalone".split(),
                       cwd=folder)
        builds = [measure(compiler, "-O2", "-Wall", "-Wextra", "-Werror", "-c", "f.c", cwd=folder)
                  for compiler in ["gcc", "clang"]]
        print_row(f"`{problem}`", f"{emit.seconds:.2f}", f"{emit.mebibytes:.0f}",
                  os.path.getsize(f"{folder}/f.c") // 1000,
                  *(f"{build.seconds:.1f}" for build in builds))
