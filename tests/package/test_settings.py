"""Kernels in projects with their own settings, which are installed for clients without trigen."""
import os
import pathlib
import shutil
import unittest

from harness import TRIGEN, InFolder, execute
from projects import build_project, install_under_test

START = "cmake_minimum_required(VERSION 3.21)\nproject(p C CXX)\n"
EXPORT = "install(EXPORT p NAMESPACE p:: FILE p-config.cmake DESTINATION lib/cmake/p)\n"
FILES = {
    "CMakeLists.txt": START + """
find_package(trigen REQUIRED)
add_library(solver solver.cpp)
add_subdirectory(kernels)
target_link_libraries(solver PRIVATE gram p::chol ${ranked})
install(TARGETS solver EXPORT p)
add_executable(app main.cpp)
target_link_libraries(app PRIVATE solver direct)
""" + EXPORT,
    "kernels/CMakeLists.txt": """
trigen_add_kernel(gram KERNEL syrk N 2 M 1 S 3 TARGET ${TARGETS})
trigen_add_kernel(chol KERNEL cholesky N 2 S 9 THREADS 2 TARGET scalar)
add_library(p::chol ALIAS chol)
if(RANKS)
    trigen_add_kernel(ranked KERNEL cholesky N 0 RANKS 1 TARGET scalar)
    set(ranked ranked PARENT_SCOPE)
    target_compile_definitions(ranked INTERFACE RANKED)
endif()

# This one is installed itself, with its headers.
trigen_add_kernel(direct KERNEL cholesky N 1 S 3 TARGET scalar)
install(TARGETS direct EXPORT p INCLUDES DESTINATION include)
install(FILES $<TARGET_PROPERTY:direct,TRIGEN_HEADERS> TYPE INCLUDE)
""",
    "solver.cpp": """
#include "chol.h"
#include "gram.h"
#ifdef RANKED
#include "ranked.h"
__attribute__((used)) static auto *const needs_mpi = ranked_mpi;
#endif
__attribute__((visibility("default"))) double last_root()
{
    double a[2] = {2, 3}, c[4] = {0, 0, 0, 49};
    return gram(1, a, 1, 1, c, 2, nullptr) || chol(c, 2, nullptr) ? -1 : c[3];
}
""",
    "main.cpp": """
#include "direct.h"
double last_root();
int main()
{
    double a = 25;
    const tg_store store = tg_memory_store(&a, 1);
    return direct_io(&store, &store, nullptr) ? 1 : (int)(a * last_root());
}
""",
    "client/CMakeLists.txt": START + """
find_package(p REQUIRED)
add_executable(app ../main.cpp)
target_link_libraries(app PRIVATE p::solver p::direct)
"""}
HIDDEN = ["-DCMAKE_C_VISIBILITY_PRESET=hidden", "-DCMAKE_CXX_VISIBILITY_PRESET=hidden"]


class Settings(InFolder):
    def check(self, *settings):
        for name, text in FILES.items():
            pathlib.Path("source", name).parent.mkdir(exist_ok=True)
            pathlib.Path("source", name).write_text(text)
        vectors = "neon" if os.uname().machine == "aarch64" else "sse2"
        build_project("source", "build", install_under_test("trigen"), "-DCMAKE_C_FLAGS=-O0",
                      f"-DTARGETS={vectors};scalar", f"-DRANKS={os.path.exists(TRIGEN + '-ranks')}",
                      "-DCMAKE_UNITY_BUILD=ON", *HIDDEN, *settings)
        execute("build/app", status=35)
        execute("cmake", "--install", "build", "--prefix", "installed")
        shutil.rmtree("build")
        shutil.rmtree("trigen")
        build_project("source/client", "b", f"-DCMAKE_PREFIX_PATH={os.path.abspath('installed')}")
        execute("b/app", status=35)

    def test_static_libraries_with_link_time_optimisation(self):
        self.check("-DCMAKE_INTERPROCEDURAL_OPTIMIZATION=ON")

    def test_shared_libraries(self):
        self.check("-DBUILD_SHARED_LIBS=ON")


if __name__ == "__main__":
    unittest.main()
