# cmake -B build --toolchain ../cortex_m/toolchain.cmake && cmake --build build --target emulate
cmake_minimum_required(VERSION 3.21)
project(kalman LANGUAGES C)

find_package(trigen REQUIRED)
include(../cortex_m/board.cmake)

set(states 96)
set(sensors 24)
math(EXPR rows "${states} + 1")
set(device TYPE f32 MEMORY 16KiB FREESTANDING)

# filter.c says what each one does.
trigen_add_kernel(project KERNEL symm N ${rows} M ${sensors} ${device})
trigen_add_kernel(innovate KERNEL syr2k N ${sensors} M ${states} TRANSPOSE ${device})
trigen_add_kernel(chol KERNEL cholesky N ${sensors} ${device})
trigen_add_kernel(whiten KERNEL trsm N ${sensors} M ${rows} LAYOUT col UPLO upper TRANSPOSE ${device})
trigen_add_kernel(correct KERNEL syrk N ${rows} M ${sensors} ${device})

add_firmware(kalman filter.c main.c reference.c)
target_link_libraries(kalman PRIVATE project innovate chol whiten correct)
