"""Inputs that are gzipped, or come from a pipe."""
import gzip
import io
import os
import pathlib
import subprocess
import threading
import unittest

import numpy as np

from harness import TRIGEN, InFolder, trigen
from matrices import assert_same, small_integers

A = small_integers(30, 9000) + 0.5
TEXT = "".join(",".join(map(str, row)) + "\n" for row in A).encode()
ZIPPED = gzip.compress(TEXT)


class Streams(InFolder):
    def gives_the_product(self, path, **options):
        trigen(f"run syrk {path} -o c.npy", **options)
        assert_same(np.load("c.npy"), A @ A.T)

    def test_gzip_of_any_format_and_in_several_members(self):
        binary = io.BytesIO()
        np.save(binary, A)
        members = gzip.compress(TEXT[:777]) + gzip.compress(TEXT[777:]) + gzip.compress(b"")
        for path, contents in [("a.csv.gz", ZIPPED), ("a.txt", members + bytes(9)),
                               ("a.npy.gz", gzip.compress(binary.getvalue()))]:
            pathlib.Path(path).write_bytes(contents)
            self.gives_the_product(path)

    def test_a_damaged_gzip_is_refused(self):
        flipped = bytes([*ZIPPED[:-6], ZIPPED[-6] ^ 1, *ZIPPED[-5:]])
        for contents in [ZIPPED[:-1], ZIPPED[:5000], ZIPPED[:3], flipped, ZIPPED + b"junk",
                         ZIPPED + bytes(4) + ZIPPED]:
            pathlib.Path("a.csv.gz").write_bytes(contents)
            self.refuses("run syrk a.csv.gz -o c.npy", "damaged gzip")

    def test_the_standard_input_and_a_named_pipe(self):
        for contents in TEXT, ZIPPED:
            subprocess.run([TRIGEN, *"run syrk - -o c.npy".split()], input=contents, check=True,
                           capture_output=True)
            assert_same(np.load("c.npy"), A @ A.T)
            os.remove("c.npy")
        os.mkfifo("pipe")
        threading.Thread(target=pathlib.Path("pipe").write_bytes, args=[TEXT], daemon=True).start()
        self.gives_the_product("pipe")
        self.assertEqual(sorted(os.listdir()), ["c.npy", "pipe"])
        self.refuses("run syrk - -o x.npy", "the standard input", input="")


if __name__ == "__main__":
    unittest.main()
