"""Solves and the inverse on ranks, in many rounds: their C against their plans, and on files."""
import unittest

import numpy as np

from harness import InFolder, trigen, trigen_json
from ranks import COUNTS, use_mpi


class Solves(InFolder):
    def test_the_emitted_code_follows_the_plan(self):
        for problem in ["solve -n 131 -m 23 -S 900 --ranks 7 --uplo upper",
                        "trsm -n 70 -m 90 -S 700 --ranks 4 --transpose --layout col --threads 2",
                        "inverse -n 140 -S 1100 --ranks 5 --schedule staged --type f32",
                        "inverse -n 95 --ranks 6 --layout col"]:
            with self.subTest(problem):
                self.assertIn("each rank", trigen(f"verify {problem} --emitted").stdout)

    def test_on_files(self):
        b = np.random.default_rng(1).standard_normal((150, 200))
        np.save("l.npy", np.linalg.cholesky(b @ b.T))
        np.save("b.npy", b)
        for job, expected in [("solve l.npy b.npy", np.linalg.solve(b @ b.T, b)),
                              ("inverse l.npy", np.linalg.inv(b @ b.T))]:
            report = trigen_json(f"run {job} -o x.npy -S 3000 --ranks 3")
            self.assertGreater(report["rounds"], 3)
            self.assertEqual(report["counted"]["by_rank"],
                             [{key: it[key] for key in COUNTS} for it in report["by_rank"]])
            np.testing.assert_allclose(np.load("x.npy"), expected, 0, 1e-11, equal_nan=False)


if __name__ == "__main__":
    use_mpi()
    unittest.main()
