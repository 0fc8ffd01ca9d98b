cmake_minimum_required(VERSION 3.21)
project(trigen VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "A generator of I/O-optimal SYRK and Cholesky kernels")

option(TRIGEN_TESTS "Build the tests, which need cmocka, clang and NumPy" OFF)
string(COMPARE EQUAL "${CMAKE_SYSTEM_NAME}" Linux trigen_on_linux)
option(TRIGEN_RUN "Build `run` and `tune`, which need Linux" ${trigen_on_linux})
option(TRIGEN_LLVM "Build the commands that need LLVM, where it is found" ${PROJECT_IS_TOP_LEVEL})
option(TRIGEN_MPI "Build `run --ranks`, where MPI is found" ${PROJECT_IS_TOP_LEVEL})
option(TRIGEN_LAPACK "Build libtrigen_lapack.so, which needs Linux" ${PROJECT_IS_TOP_LEVEL})
option(TRIGEN_INSTALL "Add the rules to install and package trigen" ${PROJECT_IS_TOP_LEVEL})

include(templates/cmake/trigen-functions.cmake)

# Within another project, the generator is built only if that build can run it, and has no other.
if(NOT PROJECT_IS_TOP_LEVEL AND (CMAKE_CROSSCOMPILING OR TRIGEN_EXECUTABLE))
    _trigen_use_generator("")
    return()
endif()

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
                    -Werror=implicit-function-declaration)

if(TRIGEN_RUN AND NOT trigen_on_linux)
    message(FATAL_ERROR "`trigen run` needs Linux, so give -DTRIGEN_RUN=OFF")
elseif(TRIGEN_TESTS AND NOT TRIGEN_RUN)
    message(FATAL_ERROR "The tests need `trigen run`, which TRIGEN_RUN=OFF leaves out")
endif()

add_subdirectory(runtime)
add_subdirectory(generator)
set_property(GLOBAL PROPERTY TRIGEN_GENERATOR trigen)

# Their kernels are emitted by the generator that this build makes, so that must run here.
if(trigen_on_linux AND NOT CMAKE_CROSSCOMPILING AND (TRIGEN_LAPACK OR SKBUILD))
    add_subdirectory(runtime/library)
    if(SKBUILD)
        add_subdirectory(runtime/python)
    else()
        add_subdirectory(runtime/lapack)
    endif()
endif()

if(TRIGEN_INSTALL)
    include(templates/cmake/install.cmake)
endif()

if(TRIGEN_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
