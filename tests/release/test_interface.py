"""Each release's input files, and the names that its manual documents, against today's trigen."""
import glob
import pathlib
import re
import unittest

import numpy as np

from harness import ROOT, execute, trigen, trigen_json
from matrices import assert_same, minimum_matrix, small_integers
from releases import for_each_release

# The manual also shows these options of CMake, mpiexec and srun.
FOREIGN = {"--build", "--install", "--prefix", "--toolchain", "--hostfile", "--mpi"}
RANKS = "syrk -n 300 -m 900 --ranks 6"

# For each entry in the column "when" of the manual's table of JSON keys, commands that meet it.
WHEN = {
    "always": ["plan syrk -n 9 -m 9", "plan cholesky -n 9", "run cholesky k.npy -o l.npy"],
    "SYRK": ["plan syrk -n 9 -m 9"],
    "`-m any`": ["plan syrk -n 9 -m any"],
    "SYRK with triangle blocks": ["plan syrk -n 137 -m 5 -S 15 --schedule tbs"],
    "a cyclic design": ["plan syrk -n 137 -m 5 -S 15 --schedule tbs"],
    "`--ranks`": [f"plan {RANKS}"],
    "`--ranks`, but not `-m any`": [f"plan {RANKS}"],
    "`plan --ranks`": [f"plan {RANKS}"],
    "`run`": ["run cholesky k.npy -o l.npy"],
    "`run cholesky`": ["run cholesky k.npy -o l.npy"],
    "`run cholesky`, `run solve`": ["run cholesky k.npy -o l.npy",
                                    "run solve l.npy k.npy -o x.npy"],
    "`--dry-run`": ["run cholesky k.npy -o l.npy --dry-run"]}


def table(page, heading):
    """The cells of each row of the table under a heading."""
    section = pathlib.Path(page).read_text().split(f"## {heading}\n")[1].split("\n## ")[0]
    return [row.strip("| ").split(" | ") for row in re.findall(r"^\|.*", section, re.M)[2:]]


def quoted(cell):
    return set(re.findall(r"`(\w+)`", cell))


def options_in(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", text))


class Interface:
    def test_the_profile_sets_the_register_tile(self):
        options = ["--target", "sse2", "--profile", "tests/e2e/profile_version_1.json"]
        trigen("emit syrk -n 300 -m 300 --name f -o .", *options)
        self.assertIn("LINES = 2,", pathlib.Path("f.c").read_text())

    def test_the_design_gives_the_product(self):
        a = small_integers(70, 5)
        np.save("a.npy", a)
        report = trigen_json("run syrk a.npy -o c.npy -S 385 --panel 1 --blocks",
                             "examples/schedules/fano.blocks")
        assert_same(np.load("c.npy"), a @ a.T)
        self.assertEqual(report["design"], "listed")
        self.assertEqual(report["loads_a"], 3 * 70 * 5)

    def test_the_schedules_pass_the_commands_in_their_comments(self):
        for path in pathlib.Path("examples/schedules").iterdir():
            trigen(re.search(r"# +trigen (.*)", path.read_text())[1], cwd=path.parent)

    def test_the_options_exist(self):
        manual = "".join(pathlib.Path(page).read_text() for page in glob.glob("docs/*.md"))
        commands = set(re.findall(r"^\| `trigen (\w+)", manual, re.M))
        helps = "".join(trigen(f"{command} --help").stdout for command in commands)
        self.assertGreater(len(options_in(manual)), 30)
        self.assertEqual(options_in(manual) - FOREIGN - options_in(helps) - {"--help"}, set())

    def test_the_json_keys_exist(self):
        np.save("k.npy", minimum_matrix(5))
        commands = dict.fromkeys(command for some in WHEN.values() for command in some)
        reports = {command: trigen_json(command) for command in commands}
        rows = table("docs/commands.md", "JSON")
        self.assertGreater(len(rows), 10)
        for keys, when, _ in rows:
            for command in WHEN[when]:
                self.assertEqual(quoted(keys) - set(reports[command]), set(), command)

    def test_the_cmake_keywords_exist(self):
        keywords = set().union(*(quoted(row[0]) for row in table("docs/cmake.md", "Keywords")))
        self.assertGreater(len(keywords), 20)
        pathlib.Path("try.cmake").write_text(
            f'include("{ROOT}/templates/cmake/trigen-functions.cmake")\n'
            "_trigen_add_kernel(k ${KEYWORD})\n")
        for keyword in [*keywords, "MEMROY"]:
            complaint = execute("cmake", f"-DKEYWORD={keyword}", "-P", "try.cmake", status=1).stderr
            self.assertEqual("is not a keyword" in " ".join(complaint.split()), keyword == "MEMROY")


load_tests = for_each_release(Interface)

if __name__ == "__main__":
    unittest.main()
