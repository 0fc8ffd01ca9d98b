"""Kernels that are compiled with flags that loosen the arithmetic."""
import glob
import pathlib
import platform
import shutil
import unittest

import numpy as np

from emulation import runs_here
from harness import InFolder, execute, trigen
from matrices import assert_same, minimum_matrix
from test_rounding import cholesky_in_order, syrk_in_order

# It replaces each matrix of a file with its result, and prints each status.
DRIVER = r"""
#include "kernel.h"
#include <stdio.h>
static REAL a[KERNEL_N * KERNEL_N], c[KERNEL_N * KERNEL_N];
int main(void)
{
    FILE *in = fopen("in", "rb"), *out = fopen("out", "wb");
    while (fread(a, sizeof a, 1, in)) {
        printf("%d\n", CALL);
        fwrite(RESULT, sizeof a, 1, out);
    }
    return fclose(out);
}
"""
CALLS = {"cholesky": ["-DCALL=kernel(a, KERNEL_N, 0)", "-DRESULT=a"],
         "syrk": ["-DCALL=kernel(0.3, a, KERNEL_N, 0, c, KERNEL_N, 0)", "-DRESULT=c"]}
ARM_CLANG = "clang --target=aarch64-linux-gnu"
N = 26

PIVOTS = [("gcc -Ofast", "--target avx2 --type f32"),
          ("gcc -O2 -ffinite-math-only", "--target scalar -S 15"),
          ("clang -O1 -fno-honor-nans", "--target sse2")]
EXACT = [("gcc -Ofast", "cholesky --target avx2 --type f32"),
         ("gcc -O1 -std=c11 -mfpmath=387", "cholesky --target sse2 -S 15"),
         ("clang -O2 -ffp-model=fast", "cholesky --target avx2 --type f32"),
         ("clang -O1 -ffp-contract=fast", f"syrk -m {N} --target avx2 -S 15 --schedule tbs"),
         (f"{ARM_CLANG} -O1 -ffast-math", "cholesky --target neon --type f32")]


def word_type(problem):
    return np.dtype("f4" if "f32" in problem else "f8")


class FastMath(InFolder):
    def tools_for(self, compiler, problem):
        """Gives the linker and the emulator, or skips what this machine cannot run."""
        if "aarch64" in compiler:
            if not (shutil.which("aarch64-linux-gnu-gcc") and shutil.which("qemu-aarch64")):
                self.skipTest("this needs a toolchain for AArch64")
            return ["aarch64-linux-gnu-gcc", "-static"], ["qemu-aarch64"]
        if not all(map(runs_here, ["sse2", *problem.split()])):
            self.skipTest("this processor lacks the target")
        return ["gcc"], []

    def results(self, compiler, problem, matrices):
        """Gives the statuses and lower triangles. Only the kernel gets the compiler's flags."""
        linker, emulator = self.tools_for(compiler, problem)
        trigen(f"emit {problem} -n {N} --name kernel --standalone -o .")
        execute(*compiler.split(), "-Wall", "-Wextra", "-Wconversion", "-Werror", "-c", "kernel.c")
        pathlib.Path("driver.c").write_text(DRIVER)
        execute(*linker, "-DREAL=" + ("float" if "f32" in problem else "double"), "driver.c",
                *CALLS[problem.split()[0]], "kernel.o", *glob.glob("tg_[stw]*.c"), "-lm")
        matrices.tofile("in")
        statuses = list(map(int, execute(*emulator, "./a.out").stdout.split()))
        return statuses, np.tril(np.fromfile("out", matrices.dtype).reshape(matrices.shape))

    def check_pivots(self, compiler, options):
        good = minimum_matrix(N, word_type(options))
        matrices, expected = [good], [0]
        for p in range(N):
            for column, value in [(p, np.nan), (p // 2, -np.nan), (p, p), (p, -np.inf)]:
                matrices.append(good.copy())
                matrices[-1][p, column] = value
                expected.append(p + 1)
        statuses, factors = self.results(compiler, f"cholesky {options}", np.array(matrices))
        self.assertEqual(statuses, expected)
        assert_same(factors[0], np.tril(np.ones_like(good)))

    def check_exact_order(self, compiler, problem):
        a = np.random.default_rng(1).standard_normal((4, N, N)).astype(word_type(problem))
        if "syrk" in problem:
            expected = [syrk_in_order(matrix, 0.3) for matrix in a]
        else:
            a = a @ a.transpose(0, 2, 1) + np.eye(N, dtype=a.dtype)
            expected = [cholesky_in_order(matrix) for matrix in a]
        statuses, results = self.results(compiler, f"{problem} --exact-order", a)
        self.assertEqual(statuses, [0] * len(a))
        assert_same(results, np.array(expected))

    def test_every_failing_pivot_is_reported(self):
        for case in PIVOTS:
            with self.subTest(case):
                self.check_pivots(*case)

    def test_exact_order_keeps_its_bits(self):
        for case in EXACT:
            with self.subTest(case):
                self.check_exact_order(*case)

    @unittest.skipUnless(platform.machine() == "x86_64", "this needs an x86 compiler")
    def test_exact_order_is_refused_with_only_the_x87_unit(self):
        trigen("emit cholesky -n 9 --exact-order --target scalar --freestanding --standalone "
               "--name kernel -o .")
        for compiler in ["gcc", "clang"]:
            command = [compiler, "-m32", "-ffreestanding", "-fsyntax-only", "kernel.c"]
            self.assertIn("excess precision", execute(*command, "-mno-sse", status=1).stderr)
            execute(*command, "-msse2")


if __name__ == "__main__":
    unittest.main()
