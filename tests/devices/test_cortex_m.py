"""The Cortex-M examples under qemu-system-arm. Each checks its own result and its stack."""
import pathlib
import re
import unittest

from harness import ROOT, InFolder, execute, trigen
from projects import build_project, install_under_test, require_programs

EXAMPLES = ROOT / "examples"


class CortexM(InFolder):
    def fits_and_runs(self, example, program, most_code):
        build_project(EXAMPLES / example, "b", install_under_test("prefix"),
                      "--toolchain", EXAMPLES / "cortex_m" / "toolchain.cmake")
        done = execute("cmake", "--build", "b", "--target", "emulate", timeout=120)
        self.assertIn("wrong elements: 0", done.stdout + done.stderr)
        sections = execute("arm-none-eabi-size", "-A", f"b/{program}").stdout
        for name, most in [("text", most_code), ("scratchpad", 16384)]:
            self.assertIn(int(re.search(rf"\.{name} +(\d+)", sections)[1]), range(1, most + 1))

    def test_cholesky(self):
        self.fits_and_runs("cortex_m", "scratchpad", 8192)

    def test_the_least_code(self):
        for problem, files, most in [("-n 6", "k.c", 400),
                                     ("-n 160 --type f32 --memory 16KiB", "*.c", 4096)]:
            trigen(f"emit cholesky {problem} --compact --freestanding --target scalar --name k "
                   "--standalone -o .")
            execute("arm-none-eabi-gcc", "-Os", "-mcpu=cortex-m4", "-mfloat-abi=hard", "-r",
                    "-nostdlib", *pathlib.Path().glob(files), "-o", "all.o")
            self.assertLess(int(execute("arm-none-eabi-size", "all.o").stdout.split()[6]), most)

    def test_kalman_filter(self):
        self.fits_and_runs("kalman", "kalman", 49152)


if __name__ == "__main__":
    require_programs("arm-none-eabi-gcc", "qemu-system-arm")
    unittest.main()
