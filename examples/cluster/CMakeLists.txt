cmake_minimum_required(VERSION 3.21)
project(cluster LANGUAGES C)

find_package(trigen REQUIRED)

# Run it with `mpiexec -n 7 cluster`.
trigen_add_kernel(chol KERNEL cholesky N 2000 RANKS 7)

add_executable(cluster main.c)
target_link_libraries(cluster PRIVATE chol m)
