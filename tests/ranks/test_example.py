"""A kernel for ranks, made by CMake from an installed trigen."""
import unittest

from harness import ROOT, InFolder, execute
from projects import build_project, install_under_test
from ranks import mpiexec, use_mpi


class Example(InFolder):
    def test_cluster(self):
        build_project(ROOT / "examples" / "cluster", "build", install_under_test("prefix"))
        self.assertIn("log det -3319.80", execute(*mpiexec(7), "build/cluster").stdout)
        self.assertIn("on 7 ranks", execute(*mpiexec(2), "build/cluster", status=1).stderr)


if __name__ == "__main__":
    use_mpi()
    unittest.main()
