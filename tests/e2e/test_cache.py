"""The kernel cache, and names that must stay names."""
import concurrent.futures
import fcntl
import os
import pathlib
import shlex
import unittest
import xml.dom.minidom

import numpy as np

from harness import InFolder, trigen
from matrices import assert_same, minimum_matrix


class Cache(InFolder):
    def setUp(self):
        super().setUp()
        np.save("in.npy", minimum_matrix(5))
        pathlib.Path("cc").write_text('#!/bin/sh\necho "$1" >> calls\nexec cc "$@"\n')
        os.chmod("cc", 0o755)
        self.env = {**os.environ, "CC": "./cc", "XDG_CACHE_HOME": os.getcwd(),
                    "TMPDIR": os.getcwd()}
        self.cache = pathlib.Path("trigen")

    def builds(self, budget=50, output="out.npy"):
        """Runs a job, and gives the number of compilations so far."""
        trigen(f"run cholesky in.npy -o {output} -S {budget}", env=self.env)
        assert_same(np.load(output), np.tri(5))
        return pathlib.Path("calls").read_text().count("-O")

    def test_it_spares_the_compiler_and_is_private(self):
        self.assertEqual([self.builds(), self.builds(), self.builds(9)], [1, 1, 2])
        self.assertEqual(self.cache.stat().st_mode & 0o777, 0o700)
        self.cache.chmod(0o777)
        self.assertEqual(self.builds(), 3)

    def test_a_new_shape_needs_no_compiler(self):
        for kernel, inputs in [("cholesky", "k.npy"), ("solve", "l.npy b.npy"), ("syrk", "b.npy")]:
            for n, m in [(5, 1), (6, 40), (133, 7)]:
                np.save("k.npy", minimum_matrix(n))
                np.save("l.npy", np.eye(n))
                np.save("b.npy", np.ones((n, m)))
                trigen(f"run {kernel} {inputs} -o out.npy --memory 32MiB", env=self.env)
                assert_same(np.load("out.npy"), {"cholesky": np.tri(n), "solve": np.ones((n, m)),
                                                 "syrk": np.full((n, n), float(m))}[kernel])
        self.assertEqual(pathlib.Path("calls").read_text().count("-O"), 3)

    def test_a_damaged_entry_is_rebuilt(self):
        self.builds()
        entry, = self.cache.iterdir()
        good = entry.read_bytes()
        for count, bad in enumerate([b"", good[:len(good) // 2],
                                     good[:5000] + bytes(99) + good[5099:]], 2):
            entry.write_bytes(bad)
            self.assertEqual([self.builds(), self.builds()], [count, count])

    def test_concurrent_runs(self):
        with concurrent.futures.ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda i: self.builds(output=f"{i % 2}.npy"), range(4)))
        self.assertEqual(len(list(self.cache.iterdir())), 1)

    def test_only_what_has_lost_its_owner_is_swept(self):
        self.cache.mkdir(0o700)
        lost = self.cache / ".trigen-build-abcdef"
        held = pathlib.Path(".trigen-0123456789abcdef.partial")
        lost.mkdir()
        (lost / "kernel.c").touch()
        with open(held, "w") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            self.builds()
            self.assertEqual([lost.exists(), held.exists()], [False, True])
        self.builds()
        self.assertFalse(held.exists())

    def test_a_lock_file_claims_what_it_is_named_for(self):
        self.cache.mkdir(0o700)
        folder = self.cache / ".trigen-build-01abcdef"
        lock = folder.with_suffix(".lock")
        alone = pathlib.Path(".trigen-0123456789abcd.partial.lock")
        folder.mkdir()
        alone.touch()
        with open(lock, "w") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            self.builds()
            self.assertEqual([folder.exists(), lock.exists(), alone.exists()], [True, True, False])
        self.builds()
        self.assertEqual([folder.exists(), lock.exists()], [False, False])

    def test_a_link_is_followed(self):
        os.mkdir("far")
        os.symlink("../near.npy", "far/link.npy")
        self.builds(output="far/link.npy")
        self.assertTrue(os.path.islink("far/link.npy") and os.path.isfile("near.npy"))

    def test_names_reach_no_shell_code_or_markup(self):
        odd = "$(touch hit) `touch hit`;'\"<script>&%s%n\n#error odd"
        os.mkdir(odd)
        os.rename("in.npy", f"{odd}/{odd}.npy")
        quoted = shlex.quote(f"{odd}/{odd}")
        trigen(f"run cholesky {quoted}.npy -o {quoted}.csv --scratch", odd,
               env={**os.environ, "XDG_CACHE_HOME": os.path.abspath(odd)})
        pathlib.Path(f"{odd}/{odd}.blocks").write_text("0 1\n0 2\n1 2\n")
        problem = f"syrk -n 9 -m 9 -S 99 --blocks {quoted}.blocks"
        trigen(f"emit {problem} --name k -o gen")
        trigen(f"plan {problem} --svg p.svg")
        xml.dom.minidom.parse("p.svg")
        for name in ["gen/k.c", "gen/k.h", "p.svg"]:
            self.assertNotIn("touch hit", pathlib.Path(name).read_text())
        self.assertEqual(list(pathlib.Path().rglob("hit")), [])


if __name__ == "__main__":
    unittest.main()
