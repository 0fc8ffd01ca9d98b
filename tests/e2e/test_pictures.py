"""What the pictures show, from their SVG."""
import collections
import csv
import re
import unittest
import xml.etree.ElementTree

import numpy as np

from harness import InFolder, trigen, trigen_json

LEFT, TOP, SIDE = 20, 60, 600


def picture():
    return xml.etree.ElementTree.parse("p.svg").getroot()


def tiles(path, n):
    """The elements within each of a path's outlines, as masks."""
    for outline in path.get("d").split("z")[:-1]:
        x, y = np.array(re.match(r"M([\d.]+) ([\d.]+)", outline).groups(), float)
        width = float(re.search(r"h-([\d.]+)$", outline)[1])
        rectangle = re.fullmatch(r"M[^a-z]*h[\d.]+v([\d.]+)h-[\d.]+", outline)
        height = float(rectangle[1]) if rectangle else width
        top, bottom, left, right = (round(pixels * n / SIDE) for pixels in (
            y - TOP, y - TOP + height, x - LEFT, x - LEFT + width))
        mask = np.zeros((n, n), bool)
        mask[top:bottom, left:right] = True
        yield mask if rectangle else np.tril(mask)


def is_grey(colour):
    return np.ptp(list(bytes.fromhex(colour[1:]))) < 16


def legend(group):
    """The text beside each patch, by its colour."""
    return {patch.get("fill"): label.text for patch, label in zip(group, group[1:])
            if patch.tag.endswith("rect")}


class Pictures(InFolder):
    def assert_legend_is_clear(self, group):
        for text in group.findall("{*}text"):
            if not text.get("text-anchor"):
                self.assertGreater(float(text.get("x")) - 20 - LEFT, float(text.get("y")) + 2 - TOP)

    def test_of_a_hundred_blocks_a_few_are_in_colour(self):
        plan = trigen_json("plan syrk -n 200 -m 5 -S 250 --schedule tiled --k 5 --c 11 --svg p.svg")
        group = picture().find("{*}g")
        blocks = [(path.get("fill"), sum(tiles(path, 200))) for path in group.findall("{*}path")]
        self.assertGreater(len(blocks), plan["c"] ** 2)
        np.testing.assert_array_equal(sum(mask for _, mask in blocks), np.tri(200))
        coloured = {fill: mask for fill, mask in blocks if not is_grey(fill)}
        self.assertEqual(len(coloured), 5)
        self.assertEqual(sum(not is_grey(fill) for fill, _ in blocks), 5)
        self.assertLessEqual(max(mask.sum() for mask in coloured.values()), plan["peak_words"])
        self.assert_legend_is_clear(group)

    def test_each_rank_is_shown_the_words_that_it_stores(self):
        seen = set()
        for problem in ["syrk -n 300 -m 20 --ranks 7", "syrk -n 300 -m 20 --ranks 3 -S 5000",
                        "syrk -n 200 -m 500 --ranks 14", "cholesky -n 300 --ranks 13",
                        "cholesky -n 300 --ranks 6 -S 3000 --schedule square",
                        "cholesky -n 400 --ranks 31"]:
            plan = trigen_json(f"plan {problem} --target sse2 --svg p.svg")
            group, words = picture().find("{*}g"), collections.Counter()
            keys = legend(group)
            for path in group.findall("{*}path[@data-rank]"):
                owner = int(path.get("data-rank"))
                words[owner] += next(tiles(path, plan["n"])).sum()
                self.assertRegex(keys[path.get("fill")], rf"^ranks? {owner}\b|other")
            self.assertEqual([words[rank] for rank in range(plan["ranks"])],
                             [rank["stores"] for rank in plan["by_rank"]], problem)
            self.assert_legend_is_clear(group)
            seen |= {key for key in ("rounds", "layers") if plan[key] > 1}
        self.assertEqual(seen, {"rounds", "layers"})

    def test_a_large_matrix_has_a_corner_with_the_number_of_each_owner(self):
        trigen("plan cholesky -n 100000 --ranks 57 --svg p.svg")
        corner = picture().find("{*}g/{*}g")
        numbered = [(tile.get("data-rank"), label.text) for tile, label in zip(corner, corner[1:])
                    if tile.get("data-rank") and label.get("text-anchor")]
        self.assertGreater(len(numbered), 150)
        self.assertTrue(all(owner == text for owner, text in numbered))

    def test_curves_that_coincide_share_their_line_evenly(self):
        table = trigen("sweep syrk -n 4,5 -m 5 -S 9000 --panel 1 --svg p.svg").stdout
        rows = list(csv.DictReader(table.splitlines()))
        same = [row["schedule"] for row in rows if row["ratio"] == rows[-1]["ratio"]]
        self.assertGreaterEqual(len(same), 3)
        curves = picture().findall(".//{*}g[@data-series]")
        self.assertEqual(len({curve.get("stroke") for curve in curves}), len(rows) // 2)
        curves = [curve for curve in curves if curve.get("data-series") in same]
        along, on_top = np.arange(500) + 0.5, np.zeros(500, int)
        for index, curve in enumerate(curves):
            dash, gap = map(float, curve[-1].get("stroke-dasharray", "1 0").split())
            offset = float(curve[-1].get("stroke-dashoffset", 0))
            on_top[(along + offset) % (dash + gap) < dash] = index
        self.assertGreater(np.bincount(on_top, minlength=len(same)).min(), 400 / len(same))


if __name__ == "__main__":
    unittest.main()
