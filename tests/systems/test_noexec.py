"""A kernel runs even if no code may be loaded from the folder that it was compiled in."""
import os
import pathlib
import unittest

import numpy as np

from harness import InFolder, trigen
from matrices import assert_same, minimum_matrix
from preload import build_preload

JOB = "run cholesky k.npy -o l.npy -S 50"


class Noexec(InFolder):
    def setUp(self):
        super().setUp()
        np.save("k.npy", minimum_matrix(5))
        os.mkdir("mount")
        self.mount = os.path.abspath("mount")
        self.env = {**os.environ, "LD_PRELOAD": build_preload(self, "systems/mounts.c"),
                    "MOUNT_NOEXEC": self.mount, "XDG_CACHE_HOME": self.mount, "TMPDIR": self.mount}

    def factor(self):
        trigen(JOB, env=self.env)
        assert_same(np.load("l.npy"), np.tri(5))
        os.remove("l.npy")

    def test_the_cache_still_spares_the_compiler(self):
        self.factor()
        entry, = pathlib.Path("mount/trigen").iterdir()
        compiled = entry.stat().st_ino
        self.factor()
        self.assertEqual(entry.stat().st_ino, compiled)

    def test_without_a_cache(self):
        self.env.update(XDG_CACHE_HOME="", HOME="")
        self.factor()
        self.assertEqual(os.listdir("mount"), [])

    def test_where_nothing_can_be_loaded(self):
        self.refuses(JOB, "noexec", "XDG_CACHE_HOME", status=3,
                     env={**self.env, "MOUNT_NOEXEC": "/"})


if __name__ == "__main__":
    unittest.main()
