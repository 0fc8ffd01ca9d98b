# cmake -B build --toolchain toolchain.cmake && cmake --build build --target emulate
cmake_minimum_required(VERSION 3.21)
project(scratchpad LANGUAGES C)

find_package(trigen REQUIRED)
include(board.cmake)

trigen_add_kernel(chol KERNEL cholesky N 160 TYPE f32 MEMORY 16KiB FREESTANDING COMPACT)

add_firmware(scratchpad main.c)
target_link_libraries(scratchpad PRIVATE chol)
