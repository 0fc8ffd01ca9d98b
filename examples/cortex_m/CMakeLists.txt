# cmake -B build --toolchain toolchain.cmake && cmake --build build --target emulate
cmake_minimum_required(VERSION 3.21)
project(scratchpad LANGUAGES C)

find_package(trigen REQUIRED)

trigen_add_kernel(chol KERNEL cholesky N 160 TYPE f32 MEMORY 16KiB FREESTANDING)

add_executable(scratchpad board.c dma.c main.c)
target_link_libraries(scratchpad PRIVATE chol)
target_link_options(scratchpad PRIVATE -nostartfiles "-T${CMAKE_CURRENT_SOURCE_DIR}/board.ld")

add_custom_target(emulate
    COMMAND qemu-system-arm -machine mps2-an386 -display none -serial none -monitor none -nic none
            -semihosting -kernel $<TARGET_FILE:scratchpad>
    VERBATIM)
