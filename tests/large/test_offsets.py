"""Offsets past 2³² bytes and indices past 2³¹, in files that are nearly all holes."""
import pathlib
import shutil
import unittest

import numpy as np

from harness import InFolder, trigen
from matrices import assert_same


class Offsets(InFolder):
    def test_scattered_writes_and_the_kernel_s_reads(self):
        if shutil.disk_usage(".").free < 10e9:
            self.skipTest("trigen wants room for the holes too")
        m = 2 ** 26 + 9
        entries = [(1, m, 2), (32, m, 3), (32, m - 1, 5), (7, m // 2 + 1, 1), (32, 1, 1),
                   (32, m, 1)]
        pathlib.Path("a.mtx").write_text(
            f"%%MatrixMarket matrix coordinate integer general\n32 {m} 6\n" +
            "".join("%d %d %d\n" % entry for entry in entries))
        trigen("run syrk a.mtx -o c.npy --type f32 --memory 64MiB")
        expected = np.zeros((32, 32), "f4")
        expected[[0, 0, 31, 31, 6], [0, 31, 0, 31, 6]] = 4, 8, 8, 42, 1
        assert_same(np.load("c.npy"), expected)

    def test_a_factor_in_npy(self):
        n = 46400
        factor = np.lib.format.open_memmap("l.npy", "w+", "f4", (n, n))
        with open("l.npy", "r+b", buffering=0) as file:
            for row, column in [*zip(range(n), range(n)), (1, 0), (n - 1, n - 3)]:
                file.seek(factor.offset + (row * n + column) * 4)
                file.write(np.float32(1).tobytes())
        sides, expected = np.zeros(n, "f4"), np.zeros(n, "f4")
        sides[n - 3], expected[[n - 3, n - 1]] = 1, (2, -1)
        np.save("b.npy", sides)
        trigen("run solve l.npy b.npy -o x.npy --memory 256MiB")
        assert_same(np.load("x.npy"), expected)


if __name__ == "__main__":
    unittest.main()
