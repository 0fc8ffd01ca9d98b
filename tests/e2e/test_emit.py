"""`emit`, as a user builds its output."""
import concurrent.futures
import glob
import pathlib
import re
import unittest

from harness import InFolder, execute, trigen

MAIN = r"""
#include "gram.h"
#include "chol.h"
#include <stdio.h>
static double a[GRAM_N * GRAM_M], c[GRAM_N * GRAM_N];
int main(void)
{
    for (int i = 0; i < GRAM_N; i++)
        for (int p = 0; p <= i; p++)
            a[i * GRAM_M + p] = 1;
    int status = gram(1, a, GRAM_M, 0, c, GRAM_N, NULL) + chol(c, CHOL_N, NULL), ones = 0;
    for (int i = 0; i < GRAM_N * GRAM_N; i++)
        ones += c[i] == 1;
    printf("%d %d\n", status, ones);
}
"""


class Emit(InFolder):
    def test_standalone_kernels_build_with_no_flags(self):
        trigen("emit syrk -n 96 -m 100 --memory 32KiB --name gram -o gen --standalone")
        trigen("emit cholesky -n 96 --threads 2 --name chol -o gen --standalone")
        pathlib.Path("main.c").write_text(MAIN)
        for compiler in ["gcc", "clang"]:
            execute(compiler, "-O2", "-Igen", *glob.glob("gen/*.c"), "main.c", "-lm")
            self.assertEqual(execute("./a.out").stdout, f"0 {96 * 97 // 2}\n")
        execute("clang", "-x", "c++", "-fsyntax-only", "gen/gram.h", "gen/chol.h")

    def test_the_source_stays_small_and_clean_at_a_million_rows(self):
        for problem in ["syrk -m 4096 -S 55 --schedule tbs", "syrk -m 4096 --memory 64MiB",
                        "cholesky -S 55 --schedule lbc", "cholesky -S 4096", "cholesky"]:
            trigen(f"emit {problem} -n 1000000 --name f -o . --standalone")
            self.assertLess(pathlib.Path("f.c").stat().st_size, 300_000)
            for compiler in ["gcc", "clang"]:
                execute(compiler, "-c", "-Wall", "-Wextra", "-Werror", "f.c")

    def test_the_command_in_the_header_makes_the_same_file(self):
        trigen("emit syrk -n 70 -m 9 --memory 9k --alpha 0.1 --uplo upper --name f -o one")
        source = pathlib.Path("one/f.c").read_text()
        trigen(re.search(r"trigen (emit .*)", source)[1] + " -o two")
        self.assertEqual(pathlib.Path("two/f.c").read_text(), source)

    def test_bad_names(self):
        for name in ["9lives", "a-b", "a;b", "é"]:
            self.refuses(f"emit cholesky -n 4 --name {name} -o gen", "not a C identifier")
        for name in ["int", "class", "memcpy", "y1", "fmaf", "INT64_C", "tg_read", "stdint"]:
            self.refuses(f"emit cholesky -n 4 --name {name} -o gen", "choose another")

    def test_names_that_the_generated_code_uses_itself(self):
        def check(name):
            if trigen(f"emit cholesky -n 99 -S 3000 --target sse2 --name {name} -o {name} "
                      "--standalone", status=None).returncode == 0:
                execute("gcc", "-fsyntax-only", "-Wall", "-Werror", f"{name}/{name}.c")
                return True
            return False
        names = "job stream update real vector TILE block span range a call status stage N".split()
        with concurrent.futures.ThreadPoolExecutor(2) as pool:
            self.assertTrue(all(pool.map(check, names)))


if __name__ == "__main__":
    unittest.main()
