"""However a run ends, the input and any earlier output are intact, and all else is unfinished."""
import itertools
import os
import pathlib
import random
import re
import signal
import subprocess
import time
import unittest

import numpy as np
import scipy.io
import scipy.sparse

from harness import ROOT, TRIGEN, InFolder, execute, trigen
from matrices import minimum_matrix, small_integers

JOBS = ["cholesky k.npy -S 15 --shift 1 -o out.npy", "cholesky k.mtx -o out.csv",
        "syrk a.csv --center rows -S 15 --beta 1 -o out.npy", "solve l.npy b.npy -o out.mtx"]


def contents():
    return {path.name: path.read_bytes() for path in pathlib.Path().iterdir()}


class Faults(InFolder):
    def setUp(self):
        super().setUp()
        execute("gcc", "-shared", "-fPIC", ROOT / "tests/faults/saboteur.c", "-o", "saboteur.so")
        self.saboteur = os.open("saboteur.so", os.O_RDONLY)
        self.addCleanup(os.close, self.saboteur)
        np.save("k.npy", minimum_matrix(5))
        np.save("l.npy", np.tri(5))
        np.save("b.npy", small_integers(5, 2, "i2"))
        np.savetxt("a.csv", small_integers(5, 3), delimiter=",")
        scipy.io.mmwrite("k.mtx", scipy.sparse.coo_matrix(minimum_matrix(5)))

    def prepare(self, job):
        """Runs it undisturbed, and then puts an earlier output in place."""
        self.job, self.output = job, pathlib.Path(job.split()[-1])
        np.save("out.npy", np.eye(5))
        self.output.write_bytes(pathlib.Path("out.npy").read_bytes())
        self.before = contents()
        trigen(f"run {job}")
        self.after = contents()
        self.assertNotEqual(self.before, self.after)
        self.restore()

    def restore(self):
        self.output.write_bytes(self.before[self.output.name])

    def sabotage(self, **settings):
        """The loader cannot take the folder's name, which has spaces."""
        env = {f"SABOTAGE_{key}".upper().replace("_MODE", ""): str(value)
               for key, value in settings.items()}
        return trigen(f"run {self.job}", status=None, pass_fds=[self.saboteur],
                      env={**os.environ, **env, "LD_PRELOAD": f"/proc/self/fd/{self.saboteur}"})

    def check_wreck(self):
        """Gives the names of the leftovers."""
        now = contents()
        left = [name for name in now if re.fullmatch(r"\.trigen-\w+\.partial", name)]
        self.assertIn({name: now[name] for name in now if name not in left},
                      [self.before, self.after])
        self.restore()
        return left

    def test_a_failure_at_every_call(self):
        for job, naming in zip(JOBS, itertools.cycle([{}, {"named": 1}])):
            self.prepare(job)
            calls = re.findall("call (.*)", self.sabotage(trace=1, **naming).stderr)
            self.assertRegex(" ".join(calls), "pread.*pwrite.* fsync (link )?rename fsync$")
            self.restore()
            for at in range(1, len(calls)):
                done = self.sabotage(mode="fail", at=at, **naming)
                self.assertEqual((done.returncode, contents()), (3, self.before),
                                 (job, at, done.stderr))
                self.assertRegex(done.stderr,
                                 "^struck\ntrigen: cannot .*(Input/output error|No space left)")
            done = self.sabotage(mode="fail", at=len(calls), **naming)
            self.assertEqual((done.returncode, contents()), (0, self.after))
            self.assertIn("could not be synced", done.stderr)

    def test_a_failure_that_only_an_early_sync_sees(self):
        self.prepare(JOBS[0])
        np.save("tall.npy", np.ones((4200, 2)))
        self.job = "syrk tall.npy -o large.npy --memory 24MiB"
        done = self.sabotage(early_sync=1)
        self.assertEqual((done.returncode, os.path.exists("large.npy")), (3, False))
        self.assertIn("cannot write large.npy: Input/output error", done.stderr)

    def test_short_and_interrupted_calls(self):
        for job in JOBS:
            self.prepare(job)
            self.assertEqual((self.sabotage(mode="stutter").returncode, contents()),
                             (0, self.after))

    def test_a_signal_at_seeded_calls(self):
        draw, leftovers = random.Random(1), 0
        for job, naming in zip(JOBS, itertools.cycle([{"named": 1}, {}])):
            self.prepare(job)
            calls = self.sabotage(trace=1, **naming).stderr.count("call ")
            self.restore()
            for at in [*draw.sample(range(1, calls), 6), calls - 2, calls, calls - 1]:
                self.assertLess(self.sabotage(mode=draw.choice(["kill", "term"]), at=at,
                                              **naming).returncode, 0)
                leftovers += len(self.check_wreck())
            trigen(f"run {job}")
            self.assertEqual(contents(), self.after)
        self.assertGreater(leftovers, 0)

    def test_a_kill_at_seeded_times(self):
        np.save("k.npy", minimum_matrix(300))
        self.prepare("cholesky k.npy --memory 99KiB --io-rate 10MB -o out.npy")
        draw, killed = random.Random(2), 0
        for number in [signal.SIGKILL, signal.SIGINT, signal.SIGHUP] * 4:
            with subprocess.Popen([TRIGEN, "run", *self.job.split()],
                                  stdout=subprocess.DEVNULL) as process:
                time.sleep(draw.uniform(0, 0.4))
                process.send_signal(number)
            killed += process.returncode < 0
            self.check_wreck()
        self.assertGreater(killed, 0)
        trigen(f"run {self.job}")
        self.assertEqual(contents(), self.after)


if __name__ == "__main__":
    unittest.main()
