"""The user's own designs and orders, sweeps, and pictures."""
import pathlib
import re
import unittest
import xml.etree.ElementTree

import numpy as np

from harness import ROOT, InFolder, trigen, trigen_json
from matrices import assert_same, small_integers

EXAMPLES = ROOT / "examples" / "schedules"
FANO = "0 1 3\n1 2 4\n2 3 5\n3 4 6\n4 5 0\n5 6 1\n6 0 2\n"
WITH_BLOCKS = "syrk -n 70 -m 5 -S 385 --blocks b"


def write(path, text, encoding="utf-8"):
    pathlib.Path(path).write_bytes(text.encode(encoding))


class Blocks(InFolder):
    def test_every_way_to_type_the_fano_plane_fits_one_diagonal_tile_a_block(self):
        from_one = "\r\n".join("{" + ", ".join(str(int(g) + 1) for g in line.split()) + "},"
                               for line in FANO.splitlines())
        for text, encoding in [((EXAMPLES / "fano.blocks").read_text(), "utf-8"),
                               (from_one, "utf-8-sig"), (FANO.replace(" ", "\t"), "utf-16")]:
            write("b", text, encoding)
            plan = trigen_json(f"plan {WITH_BLOCKS}")
            self.assertEqual([plan["loads_a"], plan["peak_words"]], [3 * 70 * 5, 300 + 55 + 30])

    def test_runs(self):
        write("b", "1 2 3 4\n1 5\n2 5\n3 5\n4 5\n")
        a = small_integers(33, 6)
        np.save("a.npy", a)
        report = trigen_json("run syrk a.npy -o c.npy --blocks b -S 900")
        assert_same(np.load("c.npy"), a @ a.T)
        self.assertEqual(report["counted"]["loads"], (2 * 27 + 4 * 6) * 6)

    def test_a_pair_covered_twice_or_never_is_named(self):
        write("b", FANO + "\n4 2\n")
        self.refuses(f"verify {WITH_BLOCKS}", "lines 2 and 9 both hold groups 2 and 4", status=1)
        write("b", FANO.replace("2 3 5", "2 3"))
        self.refuses(f"plan {WITH_BLOCKS}", "no block holds groups 2 and 5", "C[50, 20]", status=1)
        write("b", "0 1 2 3 4 5 6")
        self.refuses(f"emit {WITH_BLOCKS} --name f -o .", "line 1 takes", status=1)

    def test_malformed_files_give_their_line(self):
        for text, line in [("0 1\n1 x\n", 2), ("0 1\n\n-1 2", 3), ("0 1.5", 1), ("# none\n", 1),
                           ("0 1\n2 2\n", 2), ("\nversion 3\n0 1", 2), ("0 1\n1 " + "9" * 30, 2),
                           ("0 1\n1\0002", 2)]:
            write("b", text)
            self.refuses(f"plan {WITH_BLOCKS}", f"b:{line}: ")


def optimal_loads(steps, budget):
    """Belady's rule, at its plainest."""
    held, loads = set(), 0
    for now, words in enumerate(steps):
        loads += len(words - held)
        held |= words
        while len(held) > budget:
            held.remove(max(held - words, key=lambda word: next(
                (t for t in range(now, len(steps)) if word in steps[t]), len(steps))))
    return loads


class Orders(InFolder):
    def loads(self, problem, order):
        write("o", order)
        report = trigen(f"verify {problem} --order o").stdout
        self.assertRegex(report, r"(?s)^legal.*auto +\d.*lower bound +\d")
        return int(re.search(r"this order +([\d,]+)", report)[1].replace(",", ""))

    def test_syrk_loads_are_beladys(self):
        instances = [(i, j, p) for i in range(8) for j in range(i + 1) for p in range(5)]
        for time, key in [("[i, j, p]", lambda i, j, p: (i, j, p)),
                          ("[m - p, j, i]", lambda i, j, p: (-p, j, i)),
                          ("[floor(i/3), floor(j/3), p, i, j]",
                           lambda i, j, p: (i // 3, j // 3, p, i, j))]:
            steps = [{("C", i, j), ("A", i, p), ("A", j, p)}
                     for i, j, p in sorted(instances, key=lambda x: key(*x))]
            for budget in [3, 7, 15, 200]:
                loads = self.loads(f"syrk -n 8 -m 5 -S {budget}",
                                   f"[m] -> {{ update[i, j, p] -> {time} }}")
                self.assertEqual(loads, optimal_loads(steps, budget))

    def test_cholesky_loads_are_beladys(self):
        instances = sorted((j // 6, i // 6, p, (p < j) + (p < i), i, j)
                           for i in range(14) for j in range(i + 1) for p in range(j + 1))
        steps = [{(i, j), (i, p), (j, p)} for _, _, p, _, i, j in instances]
        self.assertEqual(self.loads("cholesky -n 14 -S 20", (EXAMPLES / "tiles.order").read_text()),
                         optimal_loads(steps, 20))

    def test_a_large_order_is_proved_but_not_counted(self):
        report = trigen("verify cholesky -n 1000000 --order", EXAMPLES / "tiles.order").stdout
        self.assertRegex(report, "(?s)^legal.*not counted")

    def test_an_illegal_order_names_two_instances(self):
        write("o", "{ root[p] -> [p, 0]; divide[i, p] -> [p, 2]; update[i, j, p] -> [p, 1] }")
        message = trigen("verify cholesky -n 9 --order o", status=1).stderr
        pattern = r"divide\[(\d), (\d)\] must come before update\[(\d), (\d), (\d)\]"
        row, column, i, j, p = re.search(pattern, message).groups()
        self.assertTrue(column == p and row in (i, j))
        for order, phrase in [("update[i, j, p] -> [i, j]", "at the same time"),
                              ("update[i, j, p] -> [p] : i > j", "never runs"),
                              ("update[i, j, p] -> [t] : p <= t <= p + 1", "runs twice"),
                              ("update[i, j, p] -> [p]; scale[i, j] -> [1]", "must come before")]:
            write("o", f"{{ {order} }}")
            self.refuses("verify syrk -n 4 -m 3 --order o", phrase, status=1)

    def test_malformed_files_give_their_line(self):
        start = "# a comment\n{ root[p] -> [p, 0];\n"
        for text, line in [(start + "divide[i, p] -> [p 1] }", 3), (start, 2), ("", 1),
                           (start + "\nS[i] -> [i, 0] }", 4), (start + "divide[i] -> [i, 0] }", 3),
                           (start + "}\n\nmore", 5), ("\n[q] -> { root[p] -> [q] }", 2),
                           ("\n{ root[p] }", 2), (start + "divide[i, p] -> [i * p, 0] }", 3)]:
            write("o", text)
            self.refuses("verify cholesky -n 9 --order o", f"o:{line}: ")


class Pictures(InFolder):
    def shapes(self, line):
        trigen(line + " --svg p.svg")
        self.assertNotRegex(pathlib.Path("p.svg").read_text(), r"\b(nan|inf)\b")
        return xml.etree.ElementTree.parse("p.svg").findall(".//{*}path")

    def test_a_colour_for_each_block(self):
        shapes = self.shapes("plan syrk -n 70 -m 5 -S 385")
        self.assertEqual(len({shape.get("fill") for shape in shapes}), 7)
        self.assertEqual([shape.get("d").count("z") for shape in shapes], [4] * 7)

    def test_any_size_makes_a_small_picture(self):
        for line in ["plan syrk -n 1000000 -m 5 -S 3", "plan syrk -n 1000000 -m 5 -S 99999",
                     "plan syrk -n 1 -m 1", "plan cholesky -n 100000 -S 55",
                     "sweep cholesky -n 9 -S 3:99", "sweep syrk -n 5 -m 0"]:
            self.assertGreater(len(self.shapes(line)), 0)
            self.assertLess(pathlib.Path("p.svg").stat().st_size, 1_000_000)


class Sweep(InFolder):
    def test_ranges(self):
        for text, values in [("7", [7]), ("10:35:10", [10, 20, 30]), ("2:16:x2", [2, 4, 8, 16]),
                             ("3,5:6,90", [3, 5, 6, 90])]:
            rows = trigen(f"sweep syrk -n {text} -m 3 -S 20 --schedule square").stdout.split()[1:]
            self.assertEqual([int(row.split(",")[1]) for row in rows], values)
        for text in ["5:3", "0:3", "1:9:0", "1:9:x1", "1:9999:1", "4,3", "1:", "1:2:3:4"]:
            self.refuses(f"sweep syrk -n {text} -m 3", "-n")
        self.refuses("sweep syrk -n 1:9 -m 3 -S 9:99", "only one")


if __name__ == "__main__":
    unittest.main()
