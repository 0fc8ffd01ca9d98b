cmake_minimum_required(VERSION 3.21)
project(gaussian_process LANGUAGES C)

find_package(trigen REQUIRED)

# The kernel matrix takes 17 MiB, and never leaves its file.
trigen_add_kernel(chol KERNEL cholesky N 1500 MEMORY 1MiB THREADS 2)

add_executable(gaussian_process main.c)
target_link_libraries(gaussian_process PRIVATE chol m)
