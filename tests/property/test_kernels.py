"""Generated kernels give reference LAPACK's results, and move exactly the words of their plans."""
import random
import unittest

from harness import ROOT
from kernels import check_kernels
from problems import CASES, SEED, TARGETS, options, random_problems


class Syrk(unittest.TestCase):
    def test_every_schedule(self):
        for schedule in ["square", "tbs", "tiled", "plane", "auto"]:
            plans = check_kernels(random_problems("syrk", schedule))
            if schedule != "auto":
                self.assertIn(schedule, [plan["schedule"] for plan in plans])

    def test_edges(self):
        check_kernels(f"syrk {problem}" for problem in [
            "-n 0 -m 5", "-n 5 -m 0 -S 3", "-n 1 -m 1 -S 2", "-n 9 -m 3 -S 3", "-n 1 -m 40",
            "-n 40 -m 9 -S 30 --alpha 0", "-n 40 -m 9 -S 3000 --alpha 0 --beta 0"])

    def test_designs_with_recursion_strips_and_registers(self):
        plans = check_kernels(f"syrk {problem}" for problem in [
            "-n 137 -m 50 -S 55 --schedule tbs --panel 1",
            "-n 211 -m 3 -S 10 --schedule tbs --layout col",
            "-n 101 -m 9 -S 28 --schedule tbs --target avx512 --transpose",
            "-n 100 -m 5 -S 200 --k 4 --c 5 --block 4 --uplo upper",
            "-n 499 -m 40 -S 12000 --schedule tiled --threads 2"])
        self.assertTrue(all(plan["k"] > 2 for plan in plans))

    def test_m_at_run_time(self):
        for m in [0, 1, 531]:
            check_kernels(["syrk -n 13 -m any --beta 0", "syrk -n 53 -m any -S 55 --transpose",
                           "syrk -n 211 -m any -S 5000 --type f32 --freestanding"], m=m)

    def test_every_family_of_design(self):
        plans = check_kernels(f"syrk {problem}" for problem in [
            "-n 101 -m 3 -S 200 --k 10 --c 9", "-n 150 -m 11 -S 4000 --k 9 --c 8 --layout col",
            "-n 91 -m 3 -S 99 --schedule plane --c 9", "-n 200 -m 20 --schedule plane --threads 2",
            "-n 131 -m 20 -S 4000 --schedule plane --k 4 --c 4 --uplo upper",
            f"-n 53 -m 20 -S 3000 --blocks '{ROOT}/examples/schedules/fano.blocks'"])
        self.assertEqual([plan["design"] for plan in plans],
                         ["field", "field", "projective", "projective", "affine", "listed"])

    def test_general_designs(self):
        plans = check_kernels(f"syrk {problem}" for problem in [
            "-n 211 -m 29 -S 7000 --threads 2", "-n 307 -m 19 -S 5000 --layout col --transpose",
            "-n 61 -m 3 -S 300 --schedule catalogue --uplo upper --exact-order",
            "-n 401 -m 9 -S 2100 --schedule heavy --type f32"])
        self.assertEqual([plan["schedule"] for plan in plans], ["catalogue"] * 3 + ["heavy"])


class Cholesky(unittest.TestCase):
    def test_every_schedule(self):
        for schedule in ["square", "lbc", "staged", "auto"]:
            check_kernels(random_problems("cholesky", schedule))

    def test_auto_with_stages(self):
        plans = check_kernels(["cholesky -n 300 -S 55", "cholesky -n 401 -S 150 --layout col",
                               "cholesky -n 700 -S 1000 --panel 2 --type f32",
                               "cholesky -n 131 -S 4096 --target avx512 --threads 2"])
        self.assertEqual([plan["schedule"] for plan in plans], ["staged"] + ["strips"] * 3)

    def test_edges(self):
        check_kernels(f"cholesky {problem}" for problem in [
            "-n 0", "-n 1 -S 2", "-n 1", "-n 11 -S 3", "-n 23 -S 10 --block 1",
            "-n 23 -S 10 --block 99", "-n 300 -S 30000 --block 70 --threads 2",
            "-n 300 -S 30000 --layout col", "-n 211"])


class InCache(unittest.TestCase):
    """With no budget, kernels work on the result where it lies."""

    def test_whole_triangles(self):
        draw = random.Random(SEED)
        check_kernels(f"{problem} -n {draw.randint(1, 300)} --panel 32 {options(draw, kernel)}"
                      for kernel, problem in [("cholesky", "cholesky"), ("syrk", "syrk -m 70")]
                      for _ in range(CASES // 2))

    def test_designs_and_tiles(self):
        check_kernels(["syrk -n 211 -m 9 --schedule plane --beta 2 --threads 2",
                       "syrk -n 101 -m 9 --k 4 --c 5 --layout col --beta 0 --exact-order",
                       "syrk -n 31 -m 3 --k 3 --c 9 --panel 1",
                       "cholesky -n 150 --block 41 --panel 16 --schedule square --threads 3",
                       "cholesky -n 150 --block 41 --panel 16 --schedule square --layout col",
                       "cholesky -n 50 --block 9 --panel 1"])


class Compilers(unittest.TestCase):
    PROBLEMS = [f"{problem} --target {target} --type {kind}"
                for target, kind in zip(TARGETS, ["f64", "f32", "f64", "f32"])
                for problem in ["syrk -n 331 -m 70 -S 20000", "cholesky -n 331 -S 40000"]]

    def test_gcc_optimised(self):
        check_kernels(self.PROBLEMS, compiler="gcc", flags=("-O2",))

    def test_clang_optimised(self):
        problems = self.PROBLEMS + random_problems("syrk", "tbs", 4)
        check_kernels(problems + random_problems("cholesky", "lbc", 4), compiler="clang",
                      flags=("-O2",))

    def test_threads_do_not_race(self):
        check_kernels(["syrk -n 499 -m 40 -S 60000 --threads 3",
                       "cholesky -n 499 -S 60000 --threads 3"],
                      compiler="clang", flags=("-O1", "-fsanitize=thread"))


if __name__ == "__main__":
    unittest.main()
