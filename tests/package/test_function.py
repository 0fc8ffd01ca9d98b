"""trigen_add_kernel."""
import os
import pathlib
import re
import shutil
import unittest

from harness import ROOT, TRIGEN, InFolder, execute, trigen
from projects import build_project, configure, install_under_test, make


def generated(log):
    return sorted(re.findall(r"Generating the kernel (\w+)", log))


class Function(InFolder):
    def test_it_regenerates_when_it_must_and_only_then(self):
        shutil.copytree(ROOT / "tests" / "package" / "consumer", "source")
        shutil.copy(TRIGEN, "trigen")
        for generator in ["Ninja", "Unix Makefiles"]:
            log = build_project("source", generator, f"-DSUBDIRECTORY={ROOT}",
                                f"-DTRIGEN_EXECUTABLE={os.path.abspath('trigen')}",
                                "-DCMAKE_BUILD_TYPE=Debug", "-DFACTOR_TARGETS=scalar;avx512;avx2",
                                generator=generator)
            self.assertEqual(generated(log), ["designed", "factor", "gram"])
            configure("source", generator, generator=generator)
            self.assertNotRegex(make(generator), "Generating|Building|Linking")
            log = build_project("source", generator, "-DGRAM_MEMORY=9KiB", generator=generator)
            self.assertEqual(generated(log), ["gram"])
            os.utime("source/kernels/three.blocks")
            self.assertEqual(generated(make(generator)), ["designed"])
            os.utime("trigen")
            self.assertEqual(len(generated(make(generator))), 3)
            execute(f"{generator}/consumer")

    def test_output_is_the_same_everywhere(self):
        shutil.copy(ROOT / "examples" / "schedules" / "fano.blocks", "b")
        for folder, path in [("one", "b"), ("two", os.path.abspath("b"))]:
            trigen("emit syrk -n 70 -m 5 --name f --standalone -o", folder, "--blocks", path)
        execute("diff", "-r", "one", "two")

    def test_bad_arguments_stop_the_configuration_by_name(self):
        found = install_under_test("prefix")
        for arguments, phrase in [
                ("KERNEL syrk N 9 M 9 MEMROY 1k", "MEMROY is not a keyword"),
                ("KERNEL syrk N 9 M 9 TARGET sse2 MEMROY 1k", "MEMROY is not a keyword"),
                ("KERNEL syrk N 9", "M must be given"), ("KERNEL cholesky", "N must be given"),
                ("N 9", "KERNEL must be"), ("KERNEL cholesky N 9 TYPE", "TYPE needs a value"),
                ("KERNEL gemm N 9", "KERNEL must be"), ("KERNEL trsm N 9", "M must be given"),
                ("KERNEL inverse N 9 M 9", "M applies only to"),
                ("KERNEL symm N 9 M 9 WEIGHTED", "WEIGHTED does not apply to symm"),
                ("KERNEL cholesky N 9 MEMORY 64", "MEMORY needs a size"),
                ("KERNEL cholesky N 9 MEMORY 8B", "MEMORY 24B"),
                ("KERNEL cholesky N 9 UPLO left", "UPLO is lower or upper"),
                ("KERNEL cholesky N 9 TARGET avx2 neon", "TARGET lists"),
                ("KERNEL cholesky N 9 FREESTANDING THREADS 2", "THREADS must be 1")]:
            pathlib.Path("CMakeLists.txt").write_text(
                "cmake_minimum_required(VERSION 3.21)\nproject(p C)\n"
                f"find_package(trigen REQUIRED)\ntrigen_add_kernel(k {arguments})\n")
            self.assertIn(phrase, " ".join(configure(".", "b", found, status=1).stderr.split()))

    def test_kernels_that_the_function_does_not_know(self):
        build_project(ROOT / "tests" / "package" / "least_squares", "b",
                      install_under_test("prefix"))
        execute("b/least_squares")

    def test_every_option_of_emit_has_a_keyword(self):
        options = re.findall(r"^  --?([\w-]+)", trigen("emit --help").stdout, re.MULTILINE)
        table = (ROOT / "templates" / "cmake" / "trigen-functions.cmake").read_text()
        table = table[table.index("set(flags"):table.index("_arguments(${name}")]
        keywords = {option.upper().replace("-", "_") for option in options}
        self.assertEqual(keywords - set(re.findall(r"\w+", table)), {"O"})

    def test_the_covariance_example(self):
        build_project(ROOT / "examples" / "covariance", "b", install_under_test("prefix"))
        execute("b/covariance")


if __name__ == "__main__":
    unittest.main()
