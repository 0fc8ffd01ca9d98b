"""trigen_rewrite_sources."""
import os
import pathlib
import shutil
import unittest

from harness import ROOT, InFolder, execute, require_helper
from projects import build_project, configure, install_under_test, make

require_helper("rewrite")
START = "cmake_minimum_required(VERSION 3.21)\nproject(p C CXX)\nfind_package(trigen REQUIRED)\n"
PROJECT = START + """
add_library(sizes INTERFACE)
target_compile_definitions(sizes INTERFACE $<$<COMPILE_LANGUAGE:C>:FEATURES=${FEATURES}>)
add_executable(app main.c loops.c)
trigen_rewrite_sources(app S 60)
target_link_libraries(app PRIVATE sizes m)
"""


class Sources(InFolder):
    def setUp(self):
        super().setUp()
        self.found = install_under_test("prefix")
        shutil.copytree(ROOT / "examples" / "rewrite", "source")

    def test_the_example(self):
        self.assertEqual(build_project("source", "b", self.found).count(": rewritten: "), 2)
        self.assertEqual(execute("nm", "b/rewrite").stdout.count("_instead"), 2)
        execute("b/rewrite")

    def test_it_rewrites_when_it_must_and_only_then(self):
        pathlib.Path("source/CMakeLists.txt").write_text(PROJECT)
        for generator, program in [("Unix Makefiles", "app"), ("Ninja Multi-Config", "Debug/app")]:
            def build(size):
                return build_project("source", generator, self.found, f"-DFEATURES={size}",
                                     generator=generator)
            self.assertIn("cholesky -n 20 -S 60", build(20))
            self.assertNotRegex(build(20), "Rewriting|Building")
            self.assertIn("cholesky -n 30", build(30))
            os.utime("source/loops.h")
            self.assertIn("Rewriting loops.c", make(generator))
            execute(f"{generator}/{program}")

    def test_several_functions_in_several_files(self):
        nest = ("int {}(double A[9][{}], double (*C)[9])\n{{\n for (int i = 0; i < 9; i++)"
                " for (int j = 0; j <= i; j++) for (int k = 0; k < {}; k++)"
                " C[i][j] += A[i][k] * A[j][k];\n return 0;\n}}\n")
        one, two, three = (nest.format(name, m, m) for name, m in [("f", 4), ("g", 5), ("h", 6)])
        pathlib.Path("source/a.c").write_text(one + two)
        pathlib.Path("source/b.c").write_text(
            three + "int f(double A[9][4], double (*C)[9]);\n"
            "double A[9][4], C[9][9];\nint main(void) {\n if (f(A, C)) {\n return 1; } }")
        for arguments in ["FUNCTION f g h", "FUNCTION f FUNCTION g h a.c b.c"]:
            shutil.rmtree("b", ignore_errors=True)
            pathlib.Path("source/CMakeLists.txt").write_text(
                f"{START}add_executable(app a.c b.c)\ntrigen_rewrite_sources(app {arguments} S 60)")
            self.assertEqual(build_project("source", "b", self.found).count(": rewritten: "), 3)
            execute("b/app")

    def test_cpp(self):
        pathlib.Path("source/a.cpp").write_text("""
            static_assert(__cplusplus == 202002, "");
            namespace stats { struct Gram { double a[N][9], c[N][N]; void add(); };
            void Gram::add() {
                for (int i = 0; i < N; i++) for (int j = 0; j <= i; j++) for (int k = 0; k < 9; k++)
                    c[i][j] += a[i][k] * a[j][k];
            } }
            int main() { static stats::Gram g{{{3}}}; g.add(); return int(g.c[0][0]); }""")
        pathlib.Path("source/CMakeLists.txt").write_text(START + """
            add_executable(app a.cpp)
            set_target_properties(app PROPERTIES CXX_STANDARD 20)
            target_compile_definitions(app PRIVATE $<$<COMPILE_LANGUAGE:CXX>:N=8>)
            trigen_rewrite_sources(app FUNCTION stats::Gram::add S 60)""")
        self.assertEqual(build_project("source", "b", self.found).count(": rewritten: "), 1)
        execute("b/app", status=9)

    def test_bad_arguments_stop_the_configuration(self):
        for arguments, phrase in [("app MEMROY 1k", "MEMROY is not a keyword"),
                                  ("app loops.c PARAM n", "n is not"), ("app S", "S needs a value"),
                                  ("app FUNCTION absent", "none of its sources"),
                                  ("app FUNCTION main absent", "has the FUNCTION absent"),
                                  ("other", "defines the target")]:
            pathlib.Path("source/CMakeLists.txt").write_text(
                f"{START}add_executable(app main.c loops.c)\ntrigen_rewrite_sources({arguments})")
            complaint = configure("source", "b", self.found, status=1).stderr
            self.assertIn(phrase, " ".join(complaint.split()))


if __name__ == "__main__":
    unittest.main()
