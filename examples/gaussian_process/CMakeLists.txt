cmake_minimum_required(VERSION 3.21)
project(gaussian_process LANGUAGES C)

find_package(trigen REQUIRED)

# There is a column for each point to predict, and one more for the observations.
set(samples 1500)
set(columns 101)

# The samples' covariance takes 17 MiB, and never leaves its file.
trigen_add_kernel(chol KERNEL cholesky N ${samples} MEMORY 1MiB THREADS 2)
trigen_add_kernel(whiten KERNEL trsm N ${samples} M ${columns} MEMORY 1MiB THREADS 2)
trigen_add_kernel(gram KERNEL syrk N ${columns} M ${samples} TRANSPOSE MEMORY 1MiB)

add_executable(gaussian_process main.c)
target_link_libraries(gaussian_process PRIVATE chol whiten gram m)
