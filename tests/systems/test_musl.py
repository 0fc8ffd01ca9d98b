"""trigen builds with musl, without `run` and with it, and then does what it does with glibc."""
import gzip
import json
import os
import pathlib
import re
import unittest
import unittest.mock

import numpy as np

from harness import ROOT, TRIGEN, InFolder, execute
from matrices import assert_same, minimum_matrix
from projects import build_project, require_programs

LIBRARIES = {"isl": ["isl"], "gmp": ["gmp.h"], "jansson": ["jansson.h", "jansson_config.h"]}
POSIX_HEADERS = """
    assert.h ctype.h dirent.h errno.h fcntl.h float.h fnmatch.h inttypes.h libgen.h limits.h math.h
    search.h signal.h stdarg.h stdbool.h stddef.h stdint.h stdio.h stdlib.h stdnoreturn.h string.h
    strings.h sys/stat.h sys/types.h sys/wait.h time.h unistd.h""".split()
LINES = [
    ("plan syrk -n 16384 -m 4096 --memory 8MiB --svg plan.svg", 0),
    ("plan cholesky -n 3000 --memory 1MiB --ranks 7 --json", 0),
    ("sweep syrk -n 100:900:400,1000 -m 100 -S 5000", 0),
    ("verify cholesky -n 100 -S 55 --schedule lbc", 0),
    ("verify cholesky -n 24 -S 40 --order ../good.order", 0),
    ("verify syrk -n 24 -m 8 -S 40 --order ../bad.order", 2),
    ("verify syrk -n 24 -m 8 -S 40 --order ../empty.order", 2),
    ("emit cholesky -n 900 -S 200 --target native,scalar --name f -o . --standalone", 0),
]


def describe_libraries():
    """Gives musl-gcc the headers and archives of our three libraries, and nothing of glibc's."""
    os.mkdir("needs")
    execute("musl-gcc", "-c", ROOT / "tests/systems/glibc_symbols.c", "-o", "needs/symbols.o")
    folders = [pathlib.Path("/usr/include", name)
               for name in ["", execute("gcc", "-print-multiarch").stdout.strip()]]
    for name, headers in LIBRARIES.items():
        for header in headers:
            os.symlink(next(it / header for it in folders if (it / header).exists()),
                       f"needs/{header}")
        archive = execute("gcc", f"-print-file-name=lib{name}.a").stdout.strip()
        os.symlink(archive, f"needs/lib{name}.a")
        version = execute("pkg-config", "--modversion", name).stdout
        pathlib.Path(f"needs/{name}.pc").write_text(
            f"Name: {name}\nDescription: {name}\nVersion: {version}"
            f"Cflags: -I${{pcfiledir}}\nLibs: -L${{pcfiledir}} -l{name}\n")


def build_with_musl(run):
    build_project(ROOT, "build", "-DCMAKE_C_COMPILER=musl-gcc", "-DCMAKE_BUILD_TYPE=None",
                  "-DCMAKE_C_FLAGS=-Werror", f"-DTRIGEN_RUN={run}", "-DTRIGEN_LLVM=OFF",
                  "-DTRIGEN_LAPACK=OFF",
                  "-DTRIGEN_MPI=OFF", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
                  "-DCMAKE_C_STANDARD_LIBRARIES=../needs/symbols.o")
    return os.path.abspath("build/trigen")


def outcomes(program, folder):
    """What each line prints, and the files that they all leave."""
    os.mkdir(folder)
    done = [execute(program, *line.split(), status=status, cwd=folder) for line, status in LINES]
    return ([(it.stdout, it.stderr) for it in done],
            {path.name: path.read_text() for path in pathlib.Path(folder).iterdir()})


def unguarded_headers(source):
    """The system's headers that a file includes outside any #if."""
    text = re.sub(r"(?ms)^#if(?!ndef).*?^#endif", "", pathlib.Path(source).read_text())
    return {name for name in re.findall(r"#include <(.*)>", text)
            if not name.startswith(tuple(LIBRARIES))}


class Musl(InFolder):
    def check_only_posix_is_declared(self):
        """Linux's own headers declare their functions whatever is asked for."""
        for entry in json.loads(pathlib.Path("build/compile_commands.json").read_text()):
            if entry["file"].startswith(str(ROOT / "generator")):
                self.assertNotIn("_GNU_SOURCE", entry["command"])
                self.assertEqual(unguarded_headers(entry["file"]) - set(POSIX_HEADERS), set(),
                                 entry["file"])

    def test_without_run_and_with_it(self):
        describe_libraries()
        self.enterContext(unittest.mock.patch.dict(os.environ,
                                                   PKG_CONFIG_LIBDIR=os.path.abspath("needs")))
        pathlib.Path("good.order").write_text((ROOT / "examples/schedules/tiles.order").read_text())
        pathlib.Path("bad.order").write_text("{\nupdate[i, j, p] -> [i, j, p] ? }\n")
        pathlib.Path("empty.order").touch()
        np.save("k.npy", minimum_matrix(40))
        job = "run cholesky k.npy -o l.npy -S 300 --threads 2".split()

        program = build_with_musl("OFF")
        self.assertIn(b"/ld-musl-", pathlib.Path(program).read_bytes())
        self.check_only_posix_is_declared()
        self.assertEqual(outcomes(program, "musl"), outcomes(TRIGEN, "glibc"))
        self.assertIn("needs Linux", execute(program, *job, status=3).stderr)

        execute(build_with_musl("ON"), *job, env={**os.environ, "CC": "musl-gcc"})
        assert_same(np.load("l.npy"), np.tri(40))
        pathlib.Path("k.npy").write_bytes(gzip.compress(b"1"))
        self.assertIn("without zlib", execute(program, *job, status=2).stderr)


if __name__ == "__main__":
    require_programs("musl-gcc", "ninja")
    unittest.main()
