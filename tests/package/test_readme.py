"""Every command in the README runs as typed, in a fresh copy of the project."""
import os
import pathlib
import shutil
import unittest

import numpy as np
import pandas
import scipy.io

from harness import ROOT, InFolder, execute
from manual import code_blocks, readers_environment

PROGRAM = """#include "gram.h"
static float a[GRAM_N][GRAM_M] = {{3}}, c[GRAM_N][GRAM_N];
int main(void) { return gram(1, a[0], GRAM_M, 0, c[0], GRAM_N, 0) || c[0][0] != 9; }
"""


def blocks(language):
    return [text for kind, text in code_blocks("README.md") if kind == language]


class Readme(InFolder):
    def test_commands(self):
        shutil.copytree(ROOT, "clone", ignore=shutil.ignore_patterns("build*", ".git"))
        env = readers_environment()
        for block in blocks("sh"):
            # That one is running now.
            execute("bash", "-ec", block.replace("tests/run.sh", "true"), cwd="clone", env=env)
        plate = scipy.io.mmread("clone/examples/data/plate.mtx").toarray()
        heat = pandas.read_csv("clone/examples/data/heat.csv", index_col=0)
        np.testing.assert_allclose(np.loadtxt("clone/build/X.csv", delimiter=","),
                                   np.linalg.solve(plate, heat), 1e-12, equal_nan=False)

        execute("cmake", "--install", "clone/build", "--prefix", "prefix")
        pathlib.Path("main.c").write_text(PROGRAM)
        pathlib.Path("CMakeLists.txt").write_text(
            "cmake_minimum_required(VERSION 3.21)\nproject(app C)\nadd_executable(app main.c)\n" +
            "".join(blocks("cmake")))
        execute("cmake", "-B", "app", f"-DCMAKE_PREFIX_PATH={os.getcwd()}/prefix", env=env)
        execute("cmake", "--build", "app", env=env)
        execute("app/app")


if __name__ == "__main__":
    unittest.main()
