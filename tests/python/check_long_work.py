"""Operands that compute their tiles, interruptions, and the example."""
import contextlib
import io
import os
import signal
import threading
import unittest.mock

import numpy as np
from sklearn.gaussian_process import GaussianProcessRegressor, kernels

import gaussian_process
import trigen
from harness import InFolder


class Minima:
    """Its factor is all ones. After some tiles, it calls `mishap`."""
    shape, dtype = (700, 700), np.dtype("i8")

    def __init__(self, mishap=None):
        self.mishap, self.tiles = mishap, 0

    def __getitem__(self, index):
        self.tiles += 1
        if self.tiles == 5 and self.mishap:
            self.mishap()
        return np.minimum.outer(*[np.arange(it.start, it.stop) + 1 for it in index])


class LongWork(InFolder):
    def test_an_exception_comes_through_and_the_output_stays(self):
        mine = KeyError("mine")
        trigen.cholesky(Minima(), memory="500KiB", out="l.npy")
        for mishap, kind in [(unittest.mock.Mock(side_effect=mine), KeyError),
                             (lambda: signal.raise_signal(signal.SIGINT), KeyboardInterrupt)]:
            with self.assertRaises(kind) as caught:
                trigen.cholesky(Minima(mishap), memory="500KiB", out="l.npy")
            self.assertEqual(caught.exception is mine, kind is KeyError)
            self.assertEqual(os.listdir(), ["l.npy"])
            self.assertTrue((np.load("l.npy") == np.tri(700)).all())

    def test_other_threads_run_and_can_interrupt_work_in_memory(self):
        """Untouched zeros take no memory. The whole product would take many seconds."""
        shown = io.StringIO()

        def interrupt():
            while not shown.getvalue() and not done.wait(0.01):
                pass
            if not done.is_set():
                os.kill(os.getpid(), signal.SIGINT)
        for n in [1000, 2000]:
            done, _ = threading.Event(), shown.truncate(shown.seek(0))
            threading.Thread(target=interrupt).start()
            with (contextlib.redirect_stderr(shown), self.assertRaises(KeyboardInterrupt),
                  unittest.mock.patch("trigen._progress.QUIET_SECONDS", 0)):
                try:
                    trigen.syrk(np.zeros((n, 500000), "f4"))
                finally:
                    done.set()
            self.assertRegex(shown.getvalue(), r"^trigen: syrk \d+%, \d:\d\d:\d\d left\n$")

    def test_the_example_agrees_with_scikit_learn(self):
        random = np.random.default_rng(5)
        x, queries, y = random.normal(size=(900, 2)), random.normal(size=(7, 2)), random.random(900)
        ours = gaussian_process.regress(x, y, queries, "1MiB")
        theirs = GaussianProcessRegressor(kernels.RBF(gaussian_process.LENGTH_SCALE),
                                          alpha=gaussian_process.NOISE, optimizer=None).fit(x, y)
        means, deviations = theirs.predict(queries, return_std=True)
        np.testing.assert_allclose(
            [*ours.means, *ours.variances, ours.log_likelihood],
            [*means, *deviations ** 2, theirs.log_marginal_likelihood_value_], 1e-7,
            equal_nan=False)
