cmake_minimum_required(VERSION 3.21)
project(trigen VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "A generator of I/O-optimal SYRK and Cholesky kernels")

option(TRIGEN_TESTS "Build the tests, which need cmocka, clang and NumPy" OFF)
option(TRIGEN_LLVM "Build the commands that need LLVM, where it is found" ${PROJECT_IS_TOP_LEVEL})
option(TRIGEN_MPI "Build `run --ranks`, where MPI is found" ${PROJECT_IS_TOP_LEVEL})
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
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes)

add_subdirectory(runtime)
add_subdirectory(generator)
set_property(GLOBAL PROPERTY TRIGEN_GENERATOR trigen)

if(TRIGEN_INSTALL)
    include(templates/cmake/install.cmake)
endif()

if(TRIGEN_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
