"""--freestanding, on this machine."""
import glob
import itertools
import pathlib
import unittest

from harness import ROOT, InFolder, execute, trigen
from signatures import arguments_header

PROBLEMS = ["cholesky -n 30 --memory 16KiB", "cholesky -n 300 -S 9000",
            "cholesky -n 300 -S 28 --target scalar",
            "cholesky -n 200 --type f32", "syrk -n 30 -m 300",
            "syrk -n 900 -m 2 -S 3 --schedule tbs", "syrk -n 900 -m 9 -S 400",
            "syrk -n 400 -m 40 -S 5000 --target sse2"]
OTHER_KERNELS = ["syrk --weighted -n 200 -m 40 -S 5000", "syr2k -n 300 -m 9 -S 400 --type f32",
                 "symm -n 200 -m 16 -S 9000", "trsm -n 100 -m 70 --transpose",
                 "trmm -n 100 -m 70 -S 30", "solve -n 100 -m 70 -S 5000", "inverse -n 200 -S 9000"]
ALLOWED = {"memcpy", "memset", "sqrt", "sqrtf", "__cpu_model", "__cpu_indicator_init",
           "_GLOBAL_OFFSET_TABLE_"}

# The functions of .preinit_array run before every constructor.
EARLY_CALL = """
#include "kernel.h"
static double a = 9, workspace[KERNEL_WORKSPACE_BYTES / sizeof a];
static int status;
static void factor(void) { status = kernel(&a, 1, workspace); }
__attribute__((used, section(".preinit_array"))) static void (*early)(void) = factor;
int main(void) { return status ? 1 : (int)a; }
"""


class Freestanding(InFolder):
    def test_it_needs_no_system_and_keeps_to_its_stack(self):
        levels = ["-Og", "-O1", "-Os", "-O2"]
        builds = itertools.cycle(itertools.product(levels, ["gcc", "clang"]))
        for problem, (level, compiler) in zip(PROBLEMS * 2 + OTHER_KERNELS, builds):
            trigen(f"emit {problem} --freestanding --standalone --name kernel -o .")
            execute(compiler, level, "-ffreestanding", "-fno-stack-protector", "-r", "-nostdlib",
                    *glob.glob("*.c"), "-o", "all.o")
            self.assertLessEqual(set(execute("nm", "-uj", "all.o").stdout.split()), ALLOWED)
            pathlib.Path("arguments.h").write_text(arguments_header(problem))
            execute(compiler, "-I.", f"-I{ROOT}/tests/support", "all.o",
                    ROOT / "tests" / "package" / "stack.c", "-lm", "-Wl,-z,now")
            execute("./a.out")

    def test_it_needs_no_constructor_to_have_run(self):
        trigen("emit cholesky -n 1 -S 3 --freestanding --standalone --name kernel -o .")
        pathlib.Path("main.c").write_text(EARLY_CALL)
        for compiler in ["gcc", "clang"]:
            execute(compiler, *glob.glob("*.c"), "-lm")
            execute("./a.out", status=3)


if __name__ == "__main__":
    unittest.main()
