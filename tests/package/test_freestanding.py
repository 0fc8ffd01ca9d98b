"""--freestanding, on this machine."""
import glob
import itertools
import unittest

from harness import ROOT, InFolder, execute, trigen

PROBLEMS = ["cholesky -n 300 -S 9000", "cholesky -n 300 -S 28 --target scalar",
            "cholesky -n 200 --type f32", "syrk -n 30 -m 300",
            "syrk -n 900 -m 2 -S 3 --schedule tbs", "syrk -n 900 -m 9 -S 400",
            "syrk -n 400 -m 40 -S 5000 --target sse2"]
ALLOWED = {"memcpy", "memset", "sqrt", "sqrtf", "__cpu_model", "_GLOBAL_OFFSET_TABLE_"}


class Freestanding(InFolder):
    def test_it_needs_no_system_and_keeps_to_its_stack(self):
        builds = itertools.cycle(itertools.product(["-O1", "-Os", "-O2"], ["gcc", "clang"]))
        for problem, (level, compiler) in zip(PROBLEMS * 2, builds):
            trigen(f"emit {problem} --freestanding --standalone --name kernel -o .")
            execute(compiler, level, "-ffreestanding", "-fno-stack-protector", "-r", "-nostdlib",
                    *glob.glob("*.c"), "-o", "all.o")
            self.assertLessEqual(set(execute("nm", "-uj", "all.o").stdout.split()), ALLOWED)
            execute(compiler, "-I.", f"-DCHOLESKY={int('cholesky' in problem)}",
                    "-DREAL=" + ("float" if "f32" in problem else "double"), "all.o",
                    ROOT / "tests" / "package" / "stack.c", "-lm", "-Wl,-z,now")
            execute("./a.out")


if __name__ == "__main__":
    unittest.main()
