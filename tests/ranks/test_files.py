"""The files that ranks share: their locks, and who may read them."""
import os
import pathlib
import subprocess
import time
import unittest

import numpy as np

from harness import TRIGEN, InFolder, execute, trigen
from matrices import assert_same, minimum_matrix
from preload import build_preload
from ranks import mpiexec, use_mpi

JOB = "run cholesky k.csv -o l.npy --ranks 2 -S 2500"

# Stands in for the compiler. It runs while the output is open, and waits for the file "go".
WAITING_COMPILER = """#!/bin/sh
touch waiting
until [ -e go ]; do sleep 0.05; done
exec cc "$@"
"""


def temporaries(folder="."):
    return sorted(pathlib.Path(folder).glob(".trigen-*"))


class Files(InFolder):
    def setUp(self):
        super().setUp()
        np.savetxt("k.csv", minimum_matrix(100), delimiter=",")
        self.addCleanup(os.umask, os.umask(0o022))

    def test_mpi_io_gets_its_locks_on_nfs(self):
        """Algorithm 2 has Open MPI lock the whole file for each transfer, as it does on NFS.
        The cache is its own, since other tests would not see its locks."""
        mounts = build_preload(self, "systems/mounts.c")
        trigen(JOB, timeout=60, env={**os.environ, "MOUNT_NFS": "1",
                                     "XDG_CACHE_HOME": os.path.abspath("cache"),
                                     "MPIEXEC": f"mpiexec -x LD_PRELOAD={mounts}",
                                     "OMPI_MCA_fs_ufs_lock_algorithm": "2"})
        assert_same(np.load("l.npy"), np.tri(100))
        self.assertEqual(temporaries(), [])

    def test_unfinished_files_are_private(self):
        """The first rank dies in the middle of the kernel. mpiexec itself starts it, so
        that no trigen clears up after it."""
        os.mkdir("scratch")
        pathlib.Path("l.npy").touch(0o640)
        execute(*mpiexec(2), "-x", f"LD_PRELOAD={build_preload(self, 'faults/saboteur.c')}",
                f"{TRIGEN}-ranks", *JOB.split()[1:], "--scratch", "scratch", status=None,
                timeout=60, env={**os.environ, "SABOTAGE": "kill", "SABOTAGE_RANK": "0",
                                 "SABOTAGE_CALL": "pwrite", "SABOTAGE_AT": "50"})
        for folder in [".", "scratch"]:
            self.assertEqual([(path.suffix, path.stat().st_mode & 0o777)
                              for path in temporaries(folder)],
                             [(".partial", 0o600), (".lock", 0o600)])
        trigen(f"{JOB} --scratch scratch")
        self.assertEqual(temporaries() + temporaries("scratch"), [])

    def test_a_live_run_is_not_swept(self):
        pathlib.Path("cc").write_text(WAITING_COMPILER)
        os.chmod("cc", 0o755)
        with subprocess.Popen([TRIGEN, *JOB.split()], stdout=subprocess.DEVNULL,
                              env={**os.environ, "CC": "./cc"}) as process:
            try:
                while not os.path.exists("waiting") and process.poll() is None:
                    time.sleep(0.02)
                before = temporaries()
                trigen("run cholesky k.csv -o other.npy -S 2500")
                self.assertEqual((len(before), temporaries()), (2, before))
            finally:
                pathlib.Path("go").touch()
        self.assertEqual((process.returncode, temporaries()), (0, []))


if __name__ == "__main__":
    use_mpi()
    unittest.main()
