cmake_minimum_required(VERSION 3.21)
project(rewrite LANGUAGES C)

find_package(trigen REQUIRED)

add_executable(rewrite main.c loops.c)
target_link_libraries(rewrite PRIVATE m)

# loops.c is compiled with kernels in the place of its two nests.
trigen_rewrite_sources(rewrite loops.c)
