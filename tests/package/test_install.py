"""Every way to get trigen, with its source and build trees gone. Each path has a space in it."""
import glob
import os
import pathlib
import shlex
import shutil
import unittest

import numpy as np

from harness import ROOT, InFolder, execute
from matrices import assert_same, minimum_matrix
from projects import build_project, copy_source

CONSUMER = ROOT / "tests" / "package" / "consumer"


class Install(InFolder):
    def check_prefix(self, prefix, generator):
        prefix, build = os.path.abspath(prefix), f"for {generator}"
        np.save("k.npy", minimum_matrix(40))
        execute(f"{prefix}/bin/trigen", *"run cholesky k.npy -o l.npy -S 99".split())
        assert_same(np.load("l.npy"), np.tril(np.ones((40, 40))))
        build_project(CONSUMER, build, f"-DCMAKE_PREFIX_PATH={prefix}", generator=generator)
        execute(f"{build}/consumer")
        shutil.rmtree(build)

    def check_pkg_config(self, prefix):
        env = {**os.environ, "PKG_CONFIG_PATH": glob.glob(f"{prefix}/lib*/pkgconfig")[0]}
        flags = shlex.split(execute("pkg-config", "--cflags", "--libs", "trigen", env=env).stdout)
        execute(f"{prefix}/bin/trigen", *"emit cholesky -n 1 --threads 2 --name f -o .".split())
        pathlib.Path("m.c").write_text('#include "f.h"\n'
                                       "int main(void) { double a = 9; f(&a, 1, 0); return a; }")
        execute("cc", "m.c", "f.c", *flags)
        execute("./a.out", status=3)

    def test_a_moved_prefix_and_the_packages(self):
        copy_source("source")
        build_project("source", "build", "-DCMAKE_BUILD_TYPE=None", "-DTRIGEN_LLVM=OFF",
                      "-DTRIGEN_LAPACK=OFF", "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON")
        execute("cmake", "--install", "build", "--prefix", os.path.abspath("first"))
        execute("cpack", "-B", os.path.abspath("packages"), cwd="build")
        os.rename("first", "moved prefix")
        shutil.rmtree("source")
        shutil.rmtree("build")

        self.check_prefix("moved prefix", "Unix Makefiles")
        self.check_pkg_config(os.path.abspath("moved prefix"))
        self.assertRegex(execute("moved prefix/bin/trigen", "--version").stdout, r"^trigen \d")
        self.assertIn("built without `run --ranks`", execute(
            "moved prefix/bin/trigen", *"run syrk a -o c.npy --ranks 2".split(), status=3).stderr)
        manual = pathlib.Path("moved prefix/share/man/man1/trigen.1").read_text()
        self.assertIn(r"\-\-memory", manual)
        execute("dpkg-deb", "--extract", *glob.glob("packages/*.deb"), "deb")
        self.check_prefix("deb/usr", "Ninja")
        shutil.unpack_archive(*glob.glob("packages/*.tar.gz"), "tar")
        self.check_prefix(*glob.glob("tar/*"), "Ninja")

    def test_fetch_content(self):
        copy_source("origin")
        for words in ["init -b main", "add .", "-c user.name=t -c user.email=t commit -m t"]:
            execute("git", *words.split(), cwd="origin")
        log = build_project(CONSUMER, "build", f"-DFETCH=file://{os.path.abspath('origin')}")
        execute("build/consumer")
        self.assertNotRegex(log, "test_|tune")
        shutil.rmtree("origin")
        np.save("k.npy", np.eye(3))
        execute("build/_deps/trigen-build/trigen", *"run cholesky k.npy -o l.npy".split())


if __name__ == "__main__":
    unittest.main()
