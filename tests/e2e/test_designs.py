"""Version 2 of the design file, `plan --export` of a design, and `search`."""
import json
import math
import pathlib
import random
import unittest

import numpy as np

from harness import ROOT, InFolder, trigen, trigen_json
from matrices import assert_same, small_integers

PLAN = "plan syrk -m 1 --panel 1 --blocks b"


def write(text):
    pathlib.Path("b").write_text(text)


def owners(problem):
    """For each element of the triangle, the blocks of the design that hold it."""
    n = trigen_json(f"{problem} --export p.json")["n"]
    design = json.loads(pathlib.Path("p.json").read_text())["updates"][-1]["design"]
    held = {(i, j): [] for i in range(n) for j in range(i + 1)}
    for index, block in enumerate(design["members"]):
        group = {row: start for start, end in block["groups"] for row in range(start, end)}
        for i, j in held:
            if i in group and j in group and [group[i], group[j]] not in block["holes"]:
                if group[i] != group[j] or group[i] in block["diagonals"]:
                    held[i, j].append(index)
    return held


class Files(InFolder):
    def test_sizes_are_proportions(self):
        corner = ROOT / "examples" / "schedules" / "corner.blocks"
        for n in [2, 100, 1000]:
            plan = trigen_json(f"plan syrk -n {n} -m 1 --panel 1 --blocks", corner)
            self.assertEqual([plan["loads_a"], plan["peak_words"]],
                             [n * 3 // 2, n * (n + 1) // 2 - n // 2 * (n // 2 + 1) // 2 + n])

    def test_a_tile_is_cut_by_the_rows_of_its_later_group(self):
        write("version 2\nsizes 4\nsizes 6\n1 2\n1 2\n"
              "tile 1 2 in 2:1 1:2\ntile 1 1 in 1\ntile 2 2 in 1:1 2:1\n")
        for (i, j), blocks in owners(f"{PLAN} -n 10").items():
            self.assertEqual(blocks, [0 if i < 4 else int(i < 6 if j < 4 else i >= 7)], (i, j))

    def test_open_tiles_are_spread_evenly(self):
        """Two blocks have all the rows, so each can take half of the triangle."""
        write("version 2\nsizes 1 5 2\n0 1 2\n0 1 2\n")
        held = list(owners(f"{PLAN} -n 200").values())
        self.assertEqual(held.count([0]) + held.count([1]), len(held))
        self.assertLess(abs(held.count([0]) - held.count([1])), 2 * 200)

    def test_runs(self):
        write("version 2\nsizes 7 1 9 5\n0 1 2 3\n0 2 3\n1 2\ntile 3 0 in 0:1 1:2\n")
        for n in [3, 61]:
            a = small_integers(n, 19)
            np.save("a.npy", a)
            report = trigen_json("run syrk a.npy -o c.npy --blocks b -S 3000")
            assert_same(np.load("c.npy"), a @ a.T)
            self.assertEqual(report["counted"]["loads"], report["loads"])

    def test_a_pair_in_no_block_is_illegal(self):
        write("version 2\nsizes 5 5 5\n1 2\n2 3\n1 2\n")
        self.refuses(f"{PLAN} -n 30", "no block holds groups 1 and 3", status=1)

    def test_ranks_take_no_holes(self):
        write("version 2\n0 1\n0 1\ntile 0 0 in 1\ntile 1 1 in 1\ntile 0 1 in 0\n")
        self.refuses("plan syrk -n 99 -m 9 --ranks 3 --blocks b", "--ranks needs a design")

    def test_malformed_files_give_their_line(self):
        start = "version 2\n0 1\n1 2\n0 2\n"
        for text, line, phrase in [
                ("0 1\nsizes 1 2", 2, "version 2"), ("0 1\ntile 0 1 in 0", 2, "version 2"),
                (start + "sizes 1 2", 5, "2 sizes"), (start + "\nsizes 1 0 2", 6, "above zero"),
                (start + "sizes 1 2.5 3", 5, "'2.5'"), (start + "sizes", 5, "number"),
                (start + "sizes 2000000000 2000000000 1", 5, "add up"),
                (start + "tile 0 1", 5, "in 2"), (start + "tile 0 1 in", 5, "block number"),
                (start + "tile 0 1 in 3", 5, "no block 3"), (start + "tile 0 1 in 1", 5, "group 0"),
                (start + "tile 1 9 in 1", 5, "group 9"), (start + "tile 1 1 in 0:", 5, "number"),
                (start + "tile 1 1 in 0:1 0:2", 5, "twice"), (start + "tile 1 1 in 0:-1", 5, "-1"),
                (start + "tile 1 1 in 0:3 1", 5, "share"), ("version 2\nsizes 1\n", 1, "no blocks"),
                (start + "tile 0 1 in 0\ntile 1 0 in 0", 6, "line 5"),
                ("version 2\n" + "1\n" * 1000, 2, "too many tiles"),
                ("version 2\n" + f"{list(range(300))}\n" * 2, 2, "too many tiles")]:
            write(text)
            self.refuses(f"{PLAN} -n 30", f"b:{line}: ", phrase)


class Export(InFolder):
    def test_a_design_costs_the_same_when_read_back(self):
        draw, schedules = random.Random(1), set()
        for _ in range(60):
            budget = int(2 ** draw.uniform(4, 20))
            n = int(math.sqrt(2 * budget) * 2 ** draw.uniform(-1, 3.8))
            problem = (f"{draw.choice(['syrk', 'syrk --weighted', 'syr2k'])} -n {n} -m 300 "
                       f"-S {budget} {draw.choice(['', '--panel 1'])}")
            schedule = draw.choice(["auto", "auto", "heavy", "tiled", "square", "tbs"])
            plan = trigen_json(f"plan {problem} --schedule {schedule} --export p.blocks")
            back = trigen_json(f"plan {problem} --blocks p.blocks")
            for key in ["loads", "stores"]:
                self.assertEqual(back[key], plan[key], problem)
            schedules.add(plan["schedule"])
        self.assertLessEqual({"catalogue", "heavy", "plane", "tiled", "square"}, schedules)

    def test_what_has_no_list(self):
        self.refuses("plan cholesky -n 99 -S 200 --export p.blocks", "symmetric product")
        self.refuses("plan syrk -n 99999 -m 9 -S 55 --export p.blocks", "too large")


class Search(InFolder):
    PROBLEM = "syrk -n 3000 --memory 8MiB"

    def test_it_beats_auto_and_repeats_with_its_seed(self):
        for name in "ab":
            done = trigen(f"search {self.PROBLEM} --seconds 1 --seed 3 -o {name}")
            self.assertRegex(done.stdout, r"(?m)^found +\d")
        auto, found = (trigen_json(f"plan {self.PROBLEM} -m 99 {blocks}")
                       for blocks in ["", "--blocks a"])
        self.assertLess(found["loads"], auto["loads"])
        self.assertEqual(pathlib.Path("a").read_text(), pathlib.Path("b").read_text())

    def test_where_it_finds_nothing_it_writes_the_design_of_auto(self):
        for problem in ["syrk -n 99 -S 9000", "syr2k -n 2000 -S 9000"]:
            self.assertIn("design of auto", trigen(f"search {problem} -o b").stdout)
            self.assertEqual(*(trigen_json(f"plan {problem} -m 99 {blocks}")["loads"]
                               for blocks in ["", "--blocks b"]))

    def test_bad_usage(self):
        self.refuses("search cholesky -n 99 -S 99 -o b", "syrk")
        self.refuses("search syrk -n 99 -o b", "budget")
        self.refuses("search syrk -n 99 -S 99", "-o FILE")
        self.refuses("search syrk -n 99 -S 99 -o b --seconds 0", "above zero")
        self.refuses("search syrk -n 99 -S 99 -o none/b", "none/b")


class RealBytes(InFolder):
    def test_a_design_and_its_mirror_image_need_no_further_pass(self):
        for order, options in [("C", ""), ("F", "--uplo upper --threads 2")]:
            a = small_integers(300, 1250)
            np.save("a.npy", a)
            np.save("c.npy", np.zeros((1250, 1250), order=order))
            beta = "--beta 1" if order == "F" else ""
            report = trigen_json("run syrk a.npy -o c.npy --transpose --memory 2MiB "
                                 f"{options} {beta}")
            assert_same(np.load("c.npy"), a.T @ a)
            self.assertEqual([report["schedule"], report["scratch"]], ["catalogue", False])
            self.assertLess(report["bytes_written"], 1.001 * 8 * 1250**2)
            if not beta:
                self.assertLess(report["bytes_read"], 1.01 * 8 * report["loads"])

    def test_a_panel_that_has_room_is_read_whole(self):
        """In parts, each line of a tall table would be several reads of a few words."""
        plan = trigen_json("plan syrk -n 32 -m 99999 --transpose --memory 8MiB")
        self.assertEqual(plan["peak_words"], 32 * 33 // 2 + 2 * 32 * plan["panel"])


if __name__ == "__main__":
    unittest.main()
