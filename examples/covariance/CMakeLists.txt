cmake_minimum_required(VERSION 3.21)
project(covariance LANGUAGES C)

find_package(trigen REQUIRED)

# Samples are rows, and their number is known only at run time.
trigen_add_kernel(gram KERNEL syrk N 48 M any TRANSPOSE MEMORY 32KiB TYPE f32 BETA 0)

add_executable(covariance main.c)
target_link_libraries(covariance PRIVATE gram m)
