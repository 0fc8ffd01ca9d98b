"""How little `auto` moves."""
import csv
import itertools
import math
import random
import unittest

from harness import trigen, trigen_json
from problems import TARGETS

# S, N, and the most that may be moved, over the bound's leading term.
SYRK = [(55, 1000, 1.21), (4096, 4096, 1.09), (2**20, 3800, 1.15), (2**20, 16384, 1.07),
        (2**23, 500000, 1.02)]
CHOLESKY = [(55, 1000, 1.39), (4096, 16384, 1.16), (2**20, 16384, 1.64), (2**20, 65536, 1.29),
            (2**20, 262144, 1.14)]
# With S = 2²⁰, what a separate search reached: N, and the loads of a row or that same ratio.
FEW_MEMORIES = {
    "syrk": {1500: 1.27, 1750: 1.57, 2000: 1.70, 2500: 2, 2800: 2.35, 3100: 2.67, 3400: 2.88,
             4000: 3.30, 4300: 3.54},
    "cholesky": {1536: 2.98, 2048: 2.57, 3072: 2.18, 4096: 1.98, 6144: 1.80, 8192: 1.70,
                 12288: 1.61, 16384: 1.53}}


def sweep(arguments):
    """For each point, its rows by schedule."""
    rows = csv.DictReader(trigen(f"sweep {arguments}").stdout.splitlines())
    for _, group in itertools.groupby(rows, lambda row: (row["n"], row["S"])):
        yield {row["schedule"]: row for row in group}


def moved(row):
    return int(row["loads"]) + int(row["stores"])


def exact_bound(row):
    n, m, budget = (int(row[key]) for key in "nmS")
    if row["kernel"] == "syrk":
        return max(n * (n - 1) * m / math.sqrt(2 * budget) - 2 * budget, n * m + n * (n + 1) // 2)
    return max(n * (n - 1) * (n - 2) / math.sqrt(18 * budget) - 2 * budget, n * (n + 1) // 2)


class Auto(unittest.TestCase):
    def test_syrk_figures(self):
        for budget, n, most in SYRK:
            plan = trigen_json(f"plan syrk -n {n} -m 100 -S {budget} --panel 1")
            self.assertLessEqual(plan["loads_a"], most * n * n * 100 / math.sqrt(2 * budget))

    def test_cholesky_figures(self):
        for budget, n, most in CHOLESKY:
            plan = trigen_json(f"plan cholesky -n {n} -S {budget} --panel 1")
            self.assertLessEqual(moved(plan), most * n**3 / (3 * math.sqrt(2 * budget)))

    def test_triangles_of_a_few_memories(self):
        for scale in [1, 0.25, 3]:
            budget = int(scale**2 * 2**20)
            for kernel, figures in FEW_MEMORIES.items():
                for n, figure in figures.items():
                    n = int(n * scale) - (scale < 1)
                    depth = "-m 1" if kernel == "syrk" else ""
                    plan = trigen_json(f"plan {kernel} -n {n} {depth} -S {budget} --panel 1")
                    ratio = (plan["loads_a"] / n if depth else
                             moved(plan) / (n**3 / (3 * math.sqrt(2 * budget))))
                    self.assertLessEqual(ratio, 1.02 * figure, plan)

    def test_three_blocks_serve_every_smaller_triangle(self):
        """Each holds the tile between two of three groups, one group's triangle, and a column.
        The catalogue's groups are not quite equal, which may cost a row."""
        for budget in [40, 64, 100, 256, 500, 1024]:
            group = max(g for g in range(99) if g * g + g * (g + 1) // 2 + 2 * g <= budget)
            for point in sweep(f"syrk -m 999 -n 1:{3 * group - 1}:1 -S {budget} --panel 1"):
                auto = point["auto"]
                n = int(auto["n"])
                self.assertLessEqual(int(auto["loads"]), 2 * n * 999 + n * (n + 1) // 2, auto)

    def test_the_sawtooth_between_planes(self):
        """Planes, transversal designs and strips alone have a mean excess of 0.0788 here."""
        sizes = [4500 + i * (65536 - 4500) // 199 for i in range(200)]
        loads = [trigen_json(f"plan syrk -n {n} -m 1 -S {2**20} --panel 1")["loads_a"]
                 for n in sizes]
        excess = [words * math.sqrt(2**21) / n**2 - 1 for n, words in zip(sizes, loads)]
        self.assertLessEqual(sum(excess) / len(excess), 0.8 * 0.0788)

    def test_the_default_panel_costs_a_small_part_of_the_budget(self):
        draw = random.Random(1)
        for kernel in ["syrk -m 3000", "cholesky"] * 12 + ["syr2k -m 900", "inverse"] * 3:
            budget, part = draw.choice([(4096, 0.8), (2**20, 0.9), (2**23, 0.9)])
            problem = f"{kernel} -n {int(math.sqrt(budget) * 2 ** draw.uniform(0, 6))}"
            default = trigen_json(f"plan {problem} -S {budget} --target", draw.choice(TARGETS))
            narrow = trigen_json(f"plan {problem} -S {int(part * budget)} --panel 1")
            self.assertLessEqual(moved(default), moved(narrow), default)
            self.assertGreater(default["panel"], math.sqrt(budget) / 100)

    def test_syr2k_gains_as_syrk_does(self):
        n, m, budget = 16384, 2**20, 2**20
        plan = trigen_json(f"plan syr2k -n {n} -m {m} -S {budget} --panel 1")
        self.assertLessEqual(plan["loads"], 1.08 * math.sqrt(2) * n * n * m / math.sqrt(budget))

    def test_symm_with_few_columns_loads_the_triangle_once(self):
        """With beta = 1, B and C are loaded once too, and then nothing is left for A's mirror."""
        n, m = 16384, 16
        for panel in ["", "--panel 1"]:
            plan = trigen_json(f"plan symm -n {n} -m {m} -S {2**20} {panel}")
            self.assertEqual(plan["loads"], n * (n + 1) // 2 + 2 * n * m)

    def test_lies_between_the_bound_and_every_named_schedule(self):
        draw = random.Random(1)
        for kernel in ["syrk -m 300"] * 12 + ["cholesky"] * 5:
            budget, panel = int(2 ** draw.uniform(2, 22)), draw.choice(["", "--panel 1"])
            for point in sweep(f"{kernel} -n 1:{draw.randint(9, 60000)} -S {budget} {panel}"):
                auto = point["auto"]
                self.assertEqual(moved(auto), min(map(moved, point.values())), auto)
                self.assertGreaterEqual(int(auto["loads"]), exact_bound(auto), auto)
                self.assertLessEqual(int(auto["peak_words"]), budget, auto)

    def test_the_gain_holds_between_the_figures(self):
        for budget in [4096, 2**20]:
            side = math.isqrt(2 * budget)
            sizes = f"{10 * side}:{400 * side}:x1.02"
            for point in sweep(f"syrk -m 9 -n {sizes} -S {budget} --panel 1"):
                self.assertLess(float(point["auto"]["ratio"]), 1.2, point["auto"])

    def test_the_gain_survives_the_default_panel(self):
        auto, square = (trigen_json(f"plan syrk -n 8192 -m 4096 --memory 8MiB --beta 0 {schedule}")
                        for schedule in ["", "--schedule square"])
        self.assertLessEqual(auto["loads"], 0.85 * square["loads"])


if __name__ == "__main__":
    unittest.main()
