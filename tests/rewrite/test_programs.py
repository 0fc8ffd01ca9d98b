"""Whole programs, rewritten at default settings: a kernel runs, and they print what they did.

usage: test_programs.py [FILE.c...]

A line `// rewrite: OPTIONS` in a file that is named gives its options."""
import pathlib
import re
import subprocess
import sys
import unittest

import numpy as np

from harness import InFolder, execute, trigen
from rig import count_kernel_runs
from suite import KERNELS, write_program

GIVEN = [pathlib.Path(word).resolve() for word in sys.argv[1:]]
NUMBER = re.compile(rb"(-?\d+\.?\d*(?:e[-+]?\d+)?)")
NO_KERNEL_RAN = """#include <unistd.h>
extern int kernel_runs;
__attribute__((destructor)) static void check(void) { if (!kernel_runs) _exit(99); }
"""


def output_of(*words):
    execute("gcc", "-Iinclude", *words, "-lm", "-o", "program")
    return subprocess.run(["./program"], capture_output=True, check=True).stdout


def outputs(source, options):
    trigen("rewrite -o out.c", source, *options.split())
    count_kernel_runs("out.c")
    pathlib.Path("check.c").write_text(NO_KERNEL_RAN)
    return output_of("out.c", "counter.c", "check.c", "-Wl,--wrap=malloc"), output_of(source)


class Programs(InFolder):
    def test_those_of_the_benchmark(self):
        for kernel in KERNELS:
            with self.subTest(kernel):
                write_program(kernel)
                after, before = map(np.frombuffer, outputs(f"{kernel}.c", "-- -Iinclude"))
                np.testing.assert_allclose(after, before, 1e-12, 1e-12, equal_nan=False)

    @unittest.skipUnless(GIVEN, "no file is named")
    def test_those_that_are_named(self):
        for source in GIVEN:
            with self.subTest(source.name):
                options = " ".join(re.findall(r"(?m)^// rewrite:(.*)", source.read_text()))
                after, before = (NUMBER.split(text) for text in outputs(source, options))
                self.assertEqual(after[::2], before[::2])
                np.testing.assert_allclose(np.array(after[1::2], float),
                                           np.array(before[1::2], float), 1e-9, 1e-9)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
