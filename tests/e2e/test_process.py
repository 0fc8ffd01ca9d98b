"""Help, and parents that start trigen in unusual ways."""
import os
import pathlib
import signal
import unittest

import numpy as np

from harness import InFolder, trigen
from matrices import assert_same


class Help(InFolder):
    def test_help_leads_somewhere(self):
        self.assertEqual(trigen("help").stdout, trigen("--help").stdout)
        self.assertEqual(trigen("help run").stdout, trigen("run --help").stdout)
        self.refuses("solve", "trigen run solve")
        self.refuses("help cholesky", "trigen run cholesky")
        self.refuses("help me", "unknown command")

    def test_options_stand_under_their_task(self):
        groups = {group.split("\n")[0]: group for group in trigen("help run").stdout.split("\n\n")}
        self.assertIn("--columns", groups["tables, such as CSV:"])
        self.assertIn("--memory", groups["memory and processors:"])
        self.assertNotIn("tables", trigen("help plan").stdout)


class Parents(InFolder):
    def setUp(self):
        super().setUp()
        pathlib.Path("a.csv").write_text("p,1.5,2\nSum,3,0.5\n")
        self.product = np.array([[6.25, 5.5], [5.5, 9.25]])

    def test_a_warning_stays_out_of_the_output(self):
        for closed in (2,), (0, 2), (0, 1, 2):
            # A report that cannot be printed is a failure, though the output is whole.
            trigen("run syrk a.csv -o c.csv", status=3 * (1 in closed),
                   preexec_fn=lambda: [os.close(stream) for stream in closed])
            assert_same(np.loadtxt("c.csv", delimiter=","), self.product)
            os.remove("c.csv")

    def test_sigchld_is_ignored(self):
        trigen("run syrk a.csv -o c.npy", env={**os.environ, "XDG_CACHE_HOME": os.getcwd()},
               preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
        assert_same(np.load("c.npy"), self.product)


if __name__ == "__main__":
    unittest.main()
