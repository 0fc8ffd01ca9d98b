"""Each release's example programs, built and run against today's trigen."""
import os
import re
import shutil
import sys
import unittest

from harness import TRIGEN, execute
from projects import build_project, install_under_test
from ranks import LOCAL, mpiexec
from releases import for_each_release

# For programs that would take longer to optimise than to run.
DEBUG = "-DCMAKE_BUILD_TYPE=Debug"


class Programs:
    def build(self, source, *options):
        return build_project(source, "build", install_under_test("prefix"), *options)

    def require(self, *programs):
        for program in programs:
            if not shutil.which(program):
                self.skipTest(f"this needs {program}")

    def number_in(self, text, pattern):
        self.assertRegex(text, pattern)
        return float(re.search(pattern, text)[1])

    def test_covariance(self):
        self.build("examples/covariance", DEBUG)
        self.assertIn("5000 samples: 0 covariances", execute("build/covariance", 5000).stdout)

    def test_gaussian_process(self):
        self.build("examples/gaussian_process")
        output = execute("build/gaussian_process").stdout
        self.assertLessEqual(self.number_in(output, r"a memory of (\d+)"), 2**20 / 8)
        self.assertLess(self.number_in(output, r"prediction is off by (\S+),"),
                        self.number_in(output, r"samples that are off by (\S+)") / 4)

    def test_rewrite(self):
        self.require(f"{TRIGEN}-rewrite")
        self.assertEqual(self.build("examples/rewrite", DEBUG).count(": rewritten: "), 2)
        self.assertLess(self.number_in(execute("build/rewrite").stdout, r"off by (\S+)"), 1e-9)

    def test_cluster(self):
        self.require(f"{TRIGEN}-ranks", "mpiexec")
        self.build("examples/cluster")
        output = execute(*mpiexec(7), "build/cluster", env={**os.environ, **LOCAL}).stdout
        self.assertIn("log det -3319.80", output)

    def test_cortex_m(self):
        self.require("arm-none-eabi-gcc", "qemu-system-arm")
        self.build("examples/cortex_m", "--toolchain", "toolchain.cmake")
        done = execute("cmake", "--build", "build", "--target", "emulate", timeout=120)
        self.assertIn("wrong elements: 0", done.stdout + done.stderr)

    def test_out_of_core(self):
        output = execute(sys.executable, "examples/out_of_core/covariance.py", TRIGEN).stdout
        self.assertLess(self.number_in(output, r"scaled residual (\S+):"), 30)

    def test_consumer(self):
        self.build("tests/package/consumer", DEBUG)
        execute("build/consumer")


load_tests = for_each_release(Programs)

if __name__ == "__main__":
    unittest.main()
