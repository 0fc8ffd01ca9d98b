"""One binary on processors of several ages, under qemu-user."""
import glob
import pathlib
import platform
import unittest

from harness import InFolder, execute, skip_all, trigen
from projects import require_programs

MAIN = r"""
#include "any.h"
#include "wide.h"
#include <stdio.h>
int main(void)
{
    double a = 9, b = 9;
    int status = any(&a, 1, NULL);
    printf("%d %g %s", status, a, tg_status_text(wide(&b, 1, NULL)));
}
"""


class OlderProcessors(InFolder):
    def test_a_list_picks_and_a_single_target_declines(self):
        trigen("emit cholesky -n 1 --target sse2,avx512,avx2 --name any -o one --standalone")
        trigen("emit cholesky -n 1 --target avx2 --name wide -o two --standalone")
        pathlib.Path("main.c").write_text(MAIN)
        execute("cc", "-O2", "-Ione", "-Itwo", "main.c", *glob.glob("*/*.c"), "-lm")
        for cpu, expected in [("Haswell", "0 3 done"), ("Nehalem", "0 3 this processor lacks")]:
            self.assertIn(expected, execute("qemu-x86_64", "-cpu", cpu, "./a.out").stdout)


if __name__ == "__main__":
    require_programs("qemu-x86_64")
    if platform.machine() != "x86_64":
        skip_all("this needs an x86-64 compiler")
    unittest.main()
