"""What befalls one rank ends them all, and leaves the folder as it was."""
import contextlib
import json
import os
import pathlib
import subprocess
import time
import unittest

import numpy as np

from harness import TRIGEN, InFolder, trigen
from matrices import minimum_matrix
from preload import build_preload
from ranks import use_mpi

JOB = "run cholesky k.npy -o out.npy --ranks 3 -S 2500"


def contents():
    return {path.name: path.read_bytes() for path in pathlib.Path().iterdir()}


def processes_here():
    """Those that have not ended, besides this one, and whose folder is ours."""
    found = []
    for pid in filter(str.isdigit, os.listdir("/proc")):
        with contextlib.suppress(OSError):
            if int(pid) != os.getpid() and os.readlink(f"/proc/{pid}/cwd") == os.getcwd():
                found.append(pid)
    return found


class Faults(InFolder):
    def setUp(self):
        super().setUp()
        np.save("k.npy", minimum_matrix(150))
        np.save("out.npy", np.eye(2))

    def fails(self, line, status, **options):
        before = contents()
        done = trigen(line, status=status, timeout=120, **options)
        self.assertEqual(contents(), before)
        self.assertEqual(processes_here(), [])
        return done

    def sabotage(self, mode, rank, call, at):
        saboteur = build_preload(self, "faults/saboteur.c")
        env = {"MPIEXEC": f"mpiexec -x LD_PRELOAD={saboteur}", "SABOTAGE": mode,
               "SABOTAGE_RANK": str(rank), "SABOTAGE_CALL": call, "SABOTAGE_AT": str(at)}
        return self.fails(JOB, 3, env={**os.environ, **env}).stderr.replace("struck\n", "")

    def test_a_failing_pivot(self):
        for pivot in [1, 77, 150]:
            k = minimum_matrix(150)
            k[pivot - 1, pivot - 1] -= 3
            np.save("k.npy", k)
            done = self.fails(JOB + " --json", 1)
            self.assertEqual(json.loads(done.stdout)["info"], pivot)
            self.assertRegex(done.stderr, f"^trigen: .* pivot {pivot} of 150 is -2\n"
                                          "trigen: .*more than rounding.*\n$")

    def test_bad_input(self):
        k = minimum_matrix(150)
        k[99, 7] = np.nan
        np.save("k.npy", k)
        self.assertRegex(self.fails(JOB, 2).stderr, "^trigen: .*row 100, column 8")
        os.remove("k.npy")
        self.assertRegex(self.fails(JOB, 2).stderr, "^trigen: cannot read k.npy.*\n$")

    def test_a_failing_transfer(self):
        for rank, call, at, phrase in [(1, "pread", 30, "read k.npy: Input/output"),
                                       (1, "pwrite", 1, "hold the compiled kernel"),
                                       (2, "pwrite", 2, "write out.npy: No space left"),
                                       (0, "pwrite", 200, "write out.npy: No space left"),
                                       (2, "fsync", 1, "write out.npy: Input/output")]:
            self.assertRegex(self.sabotage("fail", rank, call, at),
                             f"^trigen: rank {rank} cannot {phrase}.*\n$")

    def test_a_rank_is_killed(self):
        for rank, at in [(0, 100), (2, 1), (1, 300)]:
            self.assertIn("trigen: mpiexec ended before", self.sabotage("kill", rank, "pwrite", at))

    def test_the_ranks_do_not_outlive_trigen(self):
        np.save("k.npy", minimum_matrix(1500))
        before = contents()
        with subprocess.Popen([TRIGEN, *JOB.split()], stderr=subprocess.DEVNULL) as process:
            while len(os.listdir()) == len(before) and process.poll() is None:
                time.sleep(0.01)
            process.kill()
        for _ in range(1200):
            time.sleep(0.1 if processes_here() else 0)
        self.assertEqual(processes_here(), [])
        trigen("run syrk out.npy -o other.npy")
        os.remove("other.npy")
        self.assertEqual(contents(), before)


if __name__ == "__main__":
    use_mpi()
    unittest.main()
