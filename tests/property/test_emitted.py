"""`verify --emitted` accepts right kernels, and says when it cannot run one. That it refuses wrong
ones is in mutation/."""
import concurrent.futures
import os
import platform
import re
import unittest

from harness import InFolder, trigen
from problems import CASES, random_problems
from signatures import SIGNATURES


def verify_all(problems):
    """Gives the reports."""
    def verify(problem):
        return trigen(f"verify {problem} --emitted").stdout
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(verify, problems))


class Emitted(InFolder):
    def setUp(self):
        super().setUp()
        os.environ["XDG_CACHE_HOME"] = os.path.abspath("cache")

    def test_every_kernel(self):
        problems = [re.sub(r"--target avx512", "", problem) for kernel in SIGNATURES
                    for problem in random_problems(kernel, "auto", max(CASES // 8, 1))]
        for report in verify_all(problems):
            self.assertIn("block by block", report)

    def test_m_at_run_time_and_no_rows(self):
        verify_all(["syrk -n 53 -m any -S 55 --beta 0", "solve -n 0 -m 3"])

    def test_ranks(self):
        for report in verify_all(["syrk -n 60 -m 200 --ranks 6 --target scalar",
                                  "cholesky -n 200 -S 3000 --ranks 3 --target scalar"]):
            self.assertIn("sends", report)

    def test_what_this_machine_cannot_run(self):
        other = "neon" if platform.machine() == "x86_64" else "sse2"
        self.refuses(f"verify cholesky -n 9 --target {other} --emitted", "cannot run")
        self.refuses("verify trsm -n 3000000 -m 9 --emitted", "MiB of memory", "smaller problem")
        self.refuses("verify cholesky -n 5000 -S 3 --schedule square --emitted", "hours")


if __name__ == "__main__":
    unittest.main()
