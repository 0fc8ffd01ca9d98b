cmake_minimum_required(VERSION 3.21)
project(least_squares C)

find_package(trigen REQUIRED)
trigen_add_kernel(normal_matrix KERNEL syrk WEIGHTED TRANSPOSE N 2 M 3 BETA 0)
trigen_add_kernel(factor KERNEL cholesky N 2)
trigen_add_kernel(solve KERNEL solve N 2 M 1)
trigen_add_kernel(invert KERNEL inverse N 2)

add_executable(least_squares main.c)
target_link_libraries(least_squares PRIVATE normal_matrix factor solve invert)
