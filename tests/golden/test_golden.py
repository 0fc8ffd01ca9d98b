"""The generated C of a few small problems is kept here, so that any change to it shows in a diff.

`tests/golden/refresh.sh` writes the files anew. It cannot hide the loss of a fast path, since each
file must also hold the code that its path is known by."""
import difflib
import pathlib
import re
import sys
import tempfile
import unittest

from harness import trigen

KEPT = pathlib.Path(__file__).resolve().parent / "kept"
# Each name's problem, and what its C must contain. No target is `native`.
GOLDEN = {"dots": ("syrk -n 5 -m 256 --target avx2", ["update_dots(", "return compute("]),
          "registers": ("syrk -n 137 -m 50 -S 55 --schedule tbs --target scalar",
                        ["if (!stream_in_registers(", "stream_10_rows("]),
          "scalars": ("cholesky -n 6 --target avx2", ["factor_in_registers(", "return compute("]),
          "strips": ("trsm -n 20 -m 20 --target avx2", ["run_strip(", "sum_apart("]),
          "packed": ("cholesky -n 2100 --target avx2",
                     ["factor_quickly(", "block->in_place = job->result->memory"]),
          "passes": ("solve -n 16 -m 4 -S 24 --target scalar", [])}


def generated():
    """Gives each file's text by its name. The version is left out, so a release changes nothing."""
    with tempfile.TemporaryDirectory() as folder:
        for name, (problem, _) in GOLDEN.items():
            trigen(f"emit {problem} --name {name} -o", folder)
        return {f"{path.name}.txt": re.sub(r"by trigen \d[\d.]*\d", "by trigen", path.read_text())
                for path in pathlib.Path(folder).iterdir()}


def refresh():
    files = generated()
    KEPT.mkdir(exist_ok=True)
    for path in KEPT.iterdir():
        path.unlink()
    for name, text in files.items():
        (KEPT / name).write_text(text)


class Golden(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.files = generated()

    def test_the_output_is_what_is_kept(self):
        self.assertEqual(sorted(self.files), sorted(path.name for path in KEPT.iterdir()))
        for name, text in self.files.items():
            lines = difflib.unified_diff((KEPT / name).read_text().splitlines(), text.splitlines(),
                                         f"kept/{name}", "emitted", lineterm="")
            difference = "\n".join(list(lines)[:60])
            with self.subTest(name):
                self.assertTrue(not difference,
                                f"\n{difference}\nIf that is meant, run tests/golden/refresh.sh")

    def test_each_fast_path_is_taken(self):
        for name, (problem, marks) in GOLDEN.items():
            for mark in marks:
                with self.subTest(problem):
                    self.assertTrue(mark in self.files[f"{name}.c.txt"], f"{mark} is gone")


if __name__ == "__main__":
    if sys.argv[1:] == ["--refresh"]:
        refresh()
    else:
        unittest.main()
