"""NEON kernels under qemu-user."""
import pathlib
import re
import unittest

from harness import ROOT, InFolder, execute
from kernels import check_kernels
from problems import random_problems
from projects import build_project, install_under_test, require_programs

COMPILER = "aarch64-linux-gnu-gcc"


class AArch64(InFolder):
    def test_results_and_counts(self):
        problems = [*random_problems("syrk", "auto", 4), *random_problems("cholesky", "lbc", 4),
                    "syrk -n 331 -m 70 -S 20000", "cholesky -n 331 -S 40000 --threads 2",
                    "syrk -n 13 -m 515", "cholesky -n 30 --type f32", "cholesky -n 99 --type f32",
                    "syrk --weighted -n 53 -m 70 -S 3000", "syr2k -n 53 -m 70 --type f32",
                    "symm -n 99 -m 16", "trsm -n 53 -m 70 --layout col", "trmm -n 53 -m 70 -S 3000",
                    "solve -n 53 -m 9 --type f32", "inverse -n 99 -S 5000"]
        check_kernels([re.sub(r"--target \w+", "", problem) + " --target neon"
                       for problem in problems],
                      compiler=COMPILER, flags=("-O2", "-static"), emulator=["qemu-aarch64"])

    def test_cmake_follows_the_toolchain(self):
        build_project(ROOT / "examples" / "covariance", "b", install_under_test("prefix"),
                      "-DCMAKE_SYSTEM_NAME=Linux", f"-DCMAKE_C_COMPILER={COMPILER}",
                      "-DCMAKE_EXE_LINKER_FLAGS=-static")
        self.assertIn("--target neon", pathlib.Path("b/trigen_kernels/gram/gram.h").read_text())
        execute("qemu-aarch64", "b/covariance", 5000)


if __name__ == "__main__":
    require_programs(COMPILER, "qemu-aarch64")
    unittest.main()
