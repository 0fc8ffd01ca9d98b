"""Which LLVM the build takes, among made-up installations that are newer than any real one."""
import os
import pathlib
import unittest

from harness import ROOT, InFolder, execute

SCRIPT = f"""
cmake_minimum_required(VERSION 3.21)
set(CMAKE_FIND_LIBRARY_PREFIXES lib)
set(CMAKE_FIND_LIBRARY_SUFFIXES .so)
include("{ROOT}/generator/find-llvm.cmake")
foreach(part IN ITEMS LLVM clang)
    _trigen_find_llvm(${{part}})
    message("${{llvm_library}}")
endforeach()
message("${{llvm_resources}}")
"""


def write(path, text=""):
    path = pathlib.Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def install(name, version, lib="lib"):
    """Gives the prefix, and the three paths that should be found in it."""
    prefix = os.path.abspath(name)
    write(f"{prefix}/include/llvm/Config/llvm-config.h", f"#define LLVM_VERSION_MAJOR {version}\n")
    paths = [f"{prefix}/{lib}/libLLVM-{version}.so", f"{prefix}/{lib}/libclang.so",
             f"{prefix}/lib/clang/{version}"]
    for path in [*paths[:2], f"{paths[2]}/include/stddef.h", f"{prefix}/include/llvm-c/LLJIT.h",
                 f"{prefix}/include/clang-c/Index.h"]:
        write(path)
    return prefix, paths


def found(*options, **variables):
    env = {"PATH": os.environ["PATH"], **variables}
    script = write("find.cmake", SCRIPT)
    return execute("cmake", *options, "-P", script, env=env).stderr.splitlines()


class FindLlvm(InFolder):
    def test_each_way_to_name_a_prefix(self):
        prefix, paths = install("new", 98, lib="lib64")
        for name, value in [("LLVM_ROOT", prefix), ("LLVM_DIR", f"{prefix}/lib64/cmake/llvm"),
                            ("CMAKE_PREFIX_PATH", prefix)]:
            self.assertEqual(found(f"-D{name}={value}"), paths)
            self.assertEqual(found(**{name: value}), paths)
        self.assertEqual(found(CONDA_PREFIX=prefix), paths)

    def test_the_newest_llvm_config_that_will_do(self):
        for suffix, version in [("", 18), ("-99", 99), ("-100", 100)]:
            prefix, paths = install(str(version), version)
            write(f"bin/llvm-config{suffix}", f"#!/bin/sh\necho '{prefix}'\n").chmod(0o755)
        self.assertEqual(found(PATH=f"{os.path.abspath('bin')}:{os.environ['PATH']}"), paths)

    def test_no_other_stands_in_for_one_that_is_named(self):
        old, _ = install("old", 18)
        new, _ = install("new", 98)
        self.assertEqual(found(f"-DLLVM_ROOT={old}", CMAKE_PREFIX_PATH=new), ["", "", ""])

    def test_clang_without_the_headers_of_llvm(self):
        prefix, paths = install("new", 98)
        os.remove(f"{prefix}/include/llvm/Config/llvm-config.h")
        self.assertEqual(found(f"-DLLVM_ROOT={prefix}"), ["", *paths[1:]])


if __name__ == "__main__":
    unittest.main()
