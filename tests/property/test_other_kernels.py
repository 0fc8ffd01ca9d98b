"""The kernels besides SYRK and Cholesky give reference LAPACK's results, and move exactly the words
of their plans."""
import unittest

from kernels import check_kernels
from problems import CASES, random_problems, unforced_problems


def seeded(kernel, schedules):
    """About CASES problems: half with a given panel, and half left to the planner."""
    each = max(CASES // (2 * len(schedules)), 1)
    return [*(problem for name in schedules for problem in random_problems(kernel, name, each)),
            *unforced_problems(kernel, CASES // 2)]


class Updates(unittest.TestCase):
    def test_weighted_syrk(self):
        check_kernels(seeded("weighted", ["auto", "tiled"]))

    def test_syr2k(self):
        check_kernels(seeded("syr2k", ["auto", "plane"]))

    def test_m_at_run_time(self):
        check_kernels(["syrk --weighted -n 53 -m any -S 300 --panel 2 --beta 0"], m=7)
        check_kernels(["syr2k -n 53 -m any -S 55 --transpose"], m=0)


class Symm(unittest.TestCase):
    def test_seeded(self):
        check_kernels(seeded("symm", ["auto", "square"]))

    def test_the_triangle_streamed_once(self):
        plans = check_kernels(f"symm --schedule mirrored {problem}" for problem in [
            "-n 53 -m 3 -S 90 --panel 1 --beta 0",
            "-n 211 -m 16 -S 6000 --layout col --threads 2"])
        self.assertEqual({plan["schedule"] for plan in plans}, {"mirrored"})


class Triangular(unittest.TestCase):
    def test_trsm(self):
        check_kernels(seeded("trsm", ["auto"]))

    def test_trmm(self):
        check_kernels(seeded("trmm", ["auto"]))

    def test_solve(self):
        check_kernels(seeded("solve", ["auto"]))

    def test_inverse(self):
        check_kernels([*seeded("inverse", ["auto", "staged"]), "inverse -n 300 -S 55"])


class Edges(unittest.TestCase):
    def test_nothing_to_do(self):
        check_kernels(["syrk --weighted -n 0 -m 5", "syr2k -n 5 -m 0 -S 9", "symm -n 5 -m 0",
                       "symm -n 9 -m 5 -S 30 --alpha 0", "trsm -n 0 -m 3", "trmm -n 3 -m 0",
                       "solve -n 3 -m 0 -S 3", "inverse -n 0", "inverse -n 1 -S 3"])


class Compilers(unittest.TestCase):
    def test_clang_optimised(self):
        check_kernels(["syrk --weighted -n 99 -m 70 -S 9000 --type f32", "trmm -n 99 -m 70",
                       "solve -n 99 -m 70 -S 9000 --layout col", "inverse -n 99"],
                      compiler="clang", flags=("-O2",))

    def test_threads_do_not_race(self):
        check_kernels((f"{problem} -S 60000 --threads 3" for problem in [
            "symm -n 299 -m 40", "solve -n 299 -m 200", "inverse -n 399"]),
            compiler="clang", flags=("-O1", "-fsanitize=thread"))


if __name__ == "__main__":
    unittest.main()
