"""The direct method, for operands that are all resident, in each of its ways."""
import pathlib
import random
import re
import tempfile
import unittest

from harness import trigen
from kernels import check_kernels
from problems import CASES, EDGES, SEED, options, sizes
from signatures import SIGNATURES


def drawn(kernel, count, extra=""):
    draw = random.Random(f"{SEED} direct {kernel} {extra}")

    def size():
        return draw.choice([draw.randint(1, 9), draw.choice(EDGES), draw.randint(1, 140)])
    unwanted = "--exact-order|--threads ." if "--compact" in extra else "--exact-order"
    return [re.sub(unwanted, "", f"{sizes(kernel, size(), size())} {options(draw, kernel)} {extra}")
            for _ in range(count)]


def check_direct(problems, way="", **how):
    for problem in problems:
        assert f"{way}\n" in trigen(f"plan {problem}").stdout.partition("each operand once")[2]
    check_kernels(problems, **how)


class Seeded(unittest.TestCase):
    def test_every_kernel(self):
        check_direct([problem for kernel in SIGNATURES for problem in drawn(kernel, CASES // 3)])

    def test_optimised(self):
        for compiler, extra in ("gcc", ""), ("clang", "-S 100000"):
            check_direct([problem for kernel in ["syrk", "cholesky", "solve", "inverse"]
                          for problem in drawn(kernel, max(CASES // 6, 1), extra)],
                         compiler=compiler, flags=("-O2",))

    def test_least_code(self):
        check_direct([problem for kernel in SIGNATURES
                      for problem in drawn(kernel, max(CASES // 6, 1), "--compact -S 100000")],
                     "plain loops")
        check_kernels(f"{problem} --compact --freestanding" for problem in [
            "cholesky -n 160 --type f32 --memory 16KiB", "syrk -n 90 -m 7 -S 300",
            "solve -n 40 -m 30 -S 300"])


class Ways(unittest.TestCase):
    def test_registers(self):
        check_direct(["cholesky -n 7 --layout col"], "in registers")
        with tempfile.TemporaryDirectory() as folder:
            trigen("emit cholesky -n 6 --name k -o", folder)
            self.assertLess(pathlib.Path(folder, "k.c").read_text().count("\n"), 300)
        check_direct(["syrk -n 7 -m 5 --target avx2", "trsm -n 7 -m 9 --transpose --target avx2"],
                     "straight-line code, on register tiles", flags=("-O2",))

    def test_dots(self):
        check_direct(["syrk -n 13 -m 4999 --target avx2", "syrk -n 10 -m 67 --uplo upper "
                      "--type f32 --target avx512"], "dot products")

    def test_masked_squares(self):
        """Their bands may start with one square or two, and with a border or none."""
        check_direct([f"cholesky --target avx512 {problem}" for problem in [
            "-n 41", "-n 40 --layout col", "-n 37 --type f32"]], "masked squares")

    def test_several_panels_slabs_and_bands(self):
        check_direct(["syr2k -n 301 -m 259 --layout col", "cholesky -n 402", "trmm -n 301 -m 14"])
        check_kernels(["syrk --weighted -n 21 -m any --transpose"], m=300)

    def test_solves_with_a_large_triangle(self):
        check_direct(["solve -n 1027 -m 2", "trsm -n 1030 -m 13 --layout col"], flags=("-O2",))

    def test_threads_leave_the_method_alone(self):
        for threads in 1, 2:
            self.assertIn("register tiles", trigen(
                f"plan trsm -n 200 -m 200 --memory 800KiB --threads {threads}").stdout)

    def test_threads_do_not_race(self):
        check_direct([f"{problem} --threads 3" for problem in [
            "syrk -n 131 -m 300", "cholesky -n 203", "solve -n 150 -m 61"]],
            compiler="clang", flags=("-O0", "-fsanitize=thread"))


if __name__ == "__main__":
    unittest.main()
