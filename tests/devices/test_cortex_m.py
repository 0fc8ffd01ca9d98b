"""The Cortex-M example under qemu-system-arm."""
import re
import unittest

from harness import ROOT, InFolder, execute
from projects import build_project, install_under_test, require_programs


class CortexM(InFolder):
    def test_it_fits_and_runs(self):
        build_project(ROOT / "examples" / "cortex_m", "b", "--toolchain", "toolchain.cmake",
                      install_under_test("prefix"))
        done = execute("cmake", "--build", "b", "--target", "emulate", timeout=120)
        self.assertIn("wrong elements: 0", done.stdout + done.stderr)
        sections = execute("arm-none-eabi-size", "-A", "b/scratchpad").stdout
        for name in ["text", "scratchpad"]:
            self.assertIn(int(re.search(rf"\.{name} +(\d+)", sections)[1]), range(1, 16384 + 1))


if __name__ == "__main__":
    require_programs("arm-none-eabi-gcc", "qemu-system-arm")
    unittest.main()
