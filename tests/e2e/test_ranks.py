"""Plans for several ranks, which need no MPI."""
import math
import unittest

from harness import InFolder, trigen, trigen_json


class Plans(InFolder):
    def test_every_count_of_ranks_does_all_the_work_and_beats_a_square_grid(self):
        n = 20000
        for ranks in [*range(1, 23), 64, 553]:
            plan = trigen_json(f"plan cholesky -n {n} --ranks {ranks}")
            work, sent, received, stores = ([it[key] for it in plan["by_rank"]] for key in
                                            ["multiply_adds", "sent", "received", "stores"])
            self.assertEqual((len(work), sum(work)), (ranks, math.comb(n + 2, 3)))
            self.assertEqual((sum(sent), sum(received), sum(stores)),
                             (plan["sent"], plan["sent"], math.comb(n + 1, 2)))
            self.assertLess(max(work) * ranks / sum(work), 1.25, ranks)
            self.assertLess(plan["sent"] / sum(stores), math.sqrt(2 * ranks) - 0.9, ranks)

    def test_a_row_goes_to_the_lines_through_its_point(self):
        for ranks, order in [(6, 2), (7, 2), (12, 3), (13, 3), (21, 4), (73, 8), (1057, 32)]:
            plan = trigen_json(f"plan syrk -n 100000 -m 10 --ranks {ranks}")
            self.assertEqual((plan["loads_a"], plan["bytes_sent"]), (10 ** 6, order * 8 * 10 ** 6))

    def test_long_rows_are_cut_into_layers_if_each_holds_the_triangle(self):
        line = "plan syrk -n 1000 -m 1000000 --ranks 7"
        plan = trigen_json(line)
        self.assertEqual((plan["layers"], plan["sent"]), (7, 6 * 1000 * 1001 // 2))
        for option in ["--exact-order", "-S 200000"]:
            self.assertEqual(trigen_json(f"{line} {option}")["layers"], 1)

    def test_rounds_use_the_joint_memory(self):
        for shape in ["syrk -n 60000 -m 5000", "cholesky -n 60000"]:
            shared = trigen_json(f"plan {shape} -S 1000000 --ranks 13")
            self.assertLessEqual(max(it["peak_words"] for it in shared["by_rank"]), 1000000)
            self.assertLess(shared["loads"], trigen_json(f"plan {shape} -S 6000000")["loads"])
            self.assertIn("on each rank", trigen(f"verify {shape} -S 1000000 --ranks 13").stdout)

    def test_nearby_counts_that_do_better(self):
        for ranks, better in [(57, []), (64, [57]), (128, [91, 133])]:
            line = f"plan cholesky -n 50000 --ranks {ranks}"
            self.assertEqual(trigen_json(line)["better_ranks"], better)
        self.assertIn("--ranks 133 sends 0.73 ×", trigen(line).stdout)
        tight = trigen_json("plan syrk -n 2000 -m 100000 --memory 9MiB --ranks 8")
        self.assertNotIn(10, tight["better_ranks"])

    def test_the_list_of_tiny_tiles_counts(self):
        line = "plan cholesky -n 2000 --ranks 2 -S 1200000"
        self.assertEqual(trigen_json(line + " --panel 16")["rounds"], 1)
        self.assertGreater(trigen_json(line + " --panel 1")["rounds"], 1)

    def test_refusals(self):
        for line, phrase in [("plan syrk -n 9 -m 9 --ranks 0", "--ranks"),
                             ("plan cholesky -n 99 --ranks 3 -S 4", "too small"),
                             ("plan cholesky -n 1000000 --ranks 2 -S 100", "million rounds"),
                             ("plan cholesky -n 2000000000 --ranks 65536 --schedule square",
                              "overflows"),
                             ("plan cholesky -n 9 --ranks 2 --freestanding", "--freestanding"),
                             ("emit cholesky -n 9 --ranks 2 --target avx2,sse2", "one --target"),
                             ("run syrk a.npy -o c.npy --ranks 2 --direct", "--direct"),
                             ("run trmm l.npy b.npy -o x.npy --ranks 2", "applies only to")]:
            self.refuses(line, phrase)


if __name__ == "__main__":
    unittest.main()
