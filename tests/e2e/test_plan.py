"""`plan` and `verify`, against the paper's definitions worked out here."""
import itertools
import json
import math
import re
import unittest

from harness import InFolder, trigen, trigen_json


def paper_constants(n, budget):
    k = max(k for k in range(1, 200) if k * (k + 1) // 2 <= budget)
    q = math.prod(p for p in range(2, k - 1) if all(p % d for d in range(2, p)))
    c = max(c for c in range(1, n // k + 1) if math.gcd(c, q) == 1)
    return {"k": k, "q": str(q), "c": c, "l": n - c * k}


def cyclic_blocks(k, c):
    return {(i, j): {u * c + (j if u == 0 else (i + j * (u - 1)) % c) for u in range(k)}
            for i in range(c) for j in range(c)}


class Plan(InFolder):
    def tbs(self, n, budget):
        plan = trigen_json(f"plan syrk -n {n} -m 50 -S {budget} --schedule tbs --panel 1")
        self.assertEqual({key: plan[key] for key in "kqcl"}, paper_constants(n, budget))
        return plan

    def test_tbs_constants(self):
        self.assertEqual([self.tbs(137, 55)[key] for key in "kqcl"], [10, "210", 13, 7])
        plan = self.tbs(16384, 4096)
        self.assertEqual([plan["k"], len(plan["q"]), plan["c"], plan["l"]], [90, 33, 181, 94])
        self.assertLessEqual(plan["loads_a"], 1.04 * 16384**2 * 50 / math.sqrt(2 * 4096))

    def test_lbc_is_near_the_bound(self):
        plan = trigen_json("plan cholesky -n 10000 -S 55 --schedule lbc --panel 1")
        self.assertLessEqual(plan["loads"], 1.27 * 10000**3 / (3 * math.sqrt(110)))
        self.assertEqual(plan["lower_bound"],
                         math.ceil(10000 * 9999 * 9998 / (3 * math.sqrt(110))) - 110)

    def test_a_fallback_gives_its_reason(self):
        plan = trigen_json("plan syrk -n 50 -m 5 -S 55 --schedule tbs")
        self.assertEqual(plan["schedule"], "square")
        self.assertIn("at most c = 5", plan["fallback"])

    def test_beta_zero_spares_reading_c(self):
        loads = [trigen_json(f"plan syrk -n 50 -m 5 -S 99 --beta {x}")["loads"] for x in (1, 0)]
        self.assertEqual(loads[0] - loads[1], 50 * 51 // 2)

    def test_the_least_budget_named_is_the_least_that_works(self):
        for problem, panel in itertools.product(
                ["syrk -n 1 -m 9", "syrk -n 90 -m 90", "cholesky -n 2", "cholesky -n 90"],
                ["", "--panel 1", "--panel 7", "--panel 64"]):
            message = trigen(f"plan {problem} {panel} -S 1", status=2).stderr
            least = int(re.search(r"least that works.* -S (\d+)", message)[1])
            trigen(f"plan {problem} {panel} -S {least}")
            trigen(f"plan {problem} {panel} -S {least - 1}", status=2)

    def test_a_triangle_may_fit_where_none_of_its_padded_tiles_does(self):
        self.assertLessEqual(trigen_json("plan cholesky -n 4 -S 44 --panel 8 --schedule lbc "
                                         "--target sse2")["peak_words"], 44)
        for kernel, schedules in [("syrk -m 9", "auto tbs tiled plane"), ("cholesky", "auto lbc")]:
            for schedule, n, panel, budget in itertools.product(
                    schedules.split(), [2, 3, 4, 7], [2, 4, 8], [11, 19, 44, 75, 160]):
                done = trigen(f"plan {kernel} -n {n} -S {budget} --panel {panel} --json "
                              f"--schedule {schedule}", status=None)
                if "too small" not in done.stderr:
                    self.assertLessEqual(json.loads(done.stdout)["peak_words"], budget, done.args)

    def test_bad_usage(self):
        self.refuses("plan syrk -n -4 -m 3", "-n -4 is negative")
        self.refuses("plan syrk -n 99999999999999999999 -m 3", "overflows")
        self.refuses("plan syrk -n 2000000000 -m 2000000000000 -S 55", "overflows")
        self.refuses("plan cholesky -n 2000000000 -S 55", "overflows")
        self.refuses("plan syrk -n 4", "-m is missing")
        self.refuses("plan syrk -n 4 -m 4 --memory 64", "unit")
        self.refuses("plan syrk -n 4 -m 4 --memory 1k -S 9", "once")
        self.refuses("plan cholesky -n 4 --schedule tbs", "choose from auto")
        self.refuses("plan cholesky -n 4 --transpose", "only to syrk")
        self.refuses("plan symm -n 4 -m any", "-m any applies only to syrk and syr2k")
        self.refuses("plan syrk -n 4 -m 4 --exact-order --weighted", "not to syrk --weighted")
        self.refuses("plan trsm -n 4 -m 4 --weighted", "does not apply to trsm")
        self.refuses("plan syrk -n 9 -m 1 --k 2000000000 --c 2000000000 --block 2000000000", "rows")
        self.refuses("plan syrk -n 4 -m 4 --frobnicate", "unknown option")
        self.refuses("frobnicate", "unknown command")

    def test_a_sweep_divides_by_the_leading_term(self):
        n, m, root = 900, 50, 20
        for kernel, keys, term in [("syr2k -m 50", ["streamed"], 2 ** 0.5 * n * n * m / root),
                                   ("trsm -m 50", ["loads", "stores"], n * n * m / root)]:
            problem = f"{kernel} -n {n} -S {root * root}"
            plan = trigen_json(f"plan {problem}")
            ratio = float(trigen(f"sweep {problem}").stdout.split(",")[-1])
            self.assertAlmostEqual(ratio, sum(plan[key] for key in keys) / term, 5)

    def test_the_examples_in_help(self):
        for command in ["plan", "verify", "emit", "sweep"]:
            example = trigen(f"{command} --help").stdout.split("example: trigen ")[1]
            trigen(example)


class Verify(InFolder):
    def test_agrees_with_enumeration_and_names_a_true_counterexample(self):
        for k, c in [(5, 6), (5, 5), (4, 4), (4, 3), (6, 9), (3, 2), (5, 3), (7, 25), (6, 25)]:
            blocks = cyclic_blocks(k, c)
            legal = all(len(a & b) < 2 for a, b in itertools.combinations(blocks.values(), 2))
            done = trigen(f"verify syrk -n {k * c} -m 4 -S {k * (k + 1) // 2} --schedule tbs "
                          f"--c {c} --panel 1", status=0 if legal else 1)
            if not legal:
                pair = r".(\d+), (\d+)."
                pattern = f"blocks {pair} and {pair} both hold C{pair}"
                a, b, x, y, row, column = map(int, re.search(pattern, done.stderr).groups())
                self.assertNotEqual((a, b), (x, y))
                self.assertLessEqual({row, column}, blocks[a, b] & blocks[x, y])

    def test_an_override_beyond_the_budget(self):
        self.refuses("verify syrk -n 99 -m 4 -S 15 --schedule tbs --k 6", "S is 15", status=1)
        self.refuses("verify cholesky -n 99 -S 15 --schedule square --block 4", "S is 15", status=1)

    def test_emit_refuses_what_verify_does(self):
        self.refuses("emit syrk -n 30 -m 4 -S 15 --schedule tbs --c 6 --name f -o out", "both hold",
                     status=1)


if __name__ == "__main__":
    unittest.main()
