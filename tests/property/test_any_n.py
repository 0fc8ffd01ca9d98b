"""Kernels for -n any: their C against their plans, and as a program uses them."""
import ctypes
import glob
import pathlib
import unittest

import numpy as np

from harness import InFolder, execute, trigen, trigen_json
from matrices import assert_same, minimum_matrix
from projects import build_project, install_under_test

PROGRAM = """#include "chol.h"
static double a[CHOL_MAX_N][CHOL_MAX_N], room[CHOL_WORKSPACE_BYTES / 8];
int main(void)
{
    for (size_t n = 0; n <= CHOL_MAX_N; n++) {
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j <= i; j++)
                a[i][j] = (double)j + 1;
        if (chol(n, a[0], CHOL_MAX_N, room) != 0)
            return 1;
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j <= i; j++)
                if (a[i][j] != 1)
                    return 2;
    }
    return sizeof room > 4096 || chol(CHOL_MAX_N + 1, a[0], 999, room) != TG_ERROR_ARGUMENT;
}
"""


class AnyN(InFolder):
    def test_the_emitted_code_follows_the_plan_at_each_n(self):
        for problem in ["syrk -m any -S 55 --max-n 150",
                        "syrk --weighted -m 5 -S 900 --max-n 200 --transpose",
                        "cholesky -S 300 --max-n 260 --uplo upper",
                        "inverse -S 200 --max-n 160 --compact",
                        "symm -m 4 -S 300 --max-n 90 --target scalar",
                        "trsm -m any -S 2500 --max-n 90 --type f32 --target sse2"]:
            with self.subTest(problem):
                self.assertIn("values of N", trigen(f"verify {problem} -n any --emitted").stdout)

    def test_a_freestanding_kernel_through_cmake(self):
        pathlib.Path("main.c").write_text(PROGRAM)
        pathlib.Path("CMakeLists.txt").write_text(
            "cmake_minimum_required(VERSION 3.21)\nproject(app C)\nfind_package(trigen REQUIRED)\n"
            "trigen_add_kernel(chol KERNEL cholesky N any MAX_N 120 MEMORY 4KiB FREESTANDING)\n"
            "add_executable(app main.c)\ntarget_link_libraries(app PRIVATE chol)\n")
        build_project(".", "build", install_under_test("prefix"),
                      "-DCMAKE_C_FLAGS=-Wall -Wextra -Wconversion -Werror")
        execute("build/app")

    def test_a_batch_and_a_list_of_targets(self):
        trigen("emit cholesky -n any --max-n 9 --batch --compact --target sse2,scalar "
               "--name chol -o . --standalone")
        execute("cc", "-shared", "-fPIC", "-Wall", "-Wextra", "-Werror", *glob.glob("*.c"), "-lm")
        batch, status = np.array([minimum_matrix(5)] * 3), np.zeros(3, "i4")
        batch[1, 3, 3] -= 1
        sizes = [ctypes.c_size_t(word) for word in [3, 5, batch.ctypes.data, 5, 25]]
        self.assertEqual(ctypes.CDLL("./a.out").chol_batch(*sizes, status.ctypes, None), 1)
        self.assertEqual(list(status), [0, 4, 0])
        assert_same(np.tril(batch[2]), np.tri(5))

    def test_what_is_reported_and_refused(self):
        plan = trigen_json("plan syrk -n any --max-n 500 -m 9 -S 999")
        self.assertEqual([plan[key] for key in ["n", "max_n", "m", "loads"]], [None, 500, 9, None])
        self.assertLessEqual(plan["peak_words"], 999)
        self.refuses("plan cholesky -n any -S 999", "needs --max-n")
        self.refuses("plan cholesky -n any --freestanding", "needs --max-n")
        self.refuses("plan cholesky -n 9 --max-n 9", "only to -n any")
        self.refuses("plan cholesky -n any --ranks 2", "--ranks")
        self.refuses("plan cholesky -n any --schedule lbc", "auto or square")
        self.refuses("plan trsm -n 9 -m any", "-m any applies only")


if __name__ == "__main__":
    unittest.main()
