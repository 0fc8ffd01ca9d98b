# Makes the program `name` for the board from the other arguments, and a target `emulate` to run it.
function(add_firmware name)
    set(board "${CMAKE_CURRENT_FUNCTION_LIST_DIR}")
    add_executable(${name} "${board}/board.c" "${board}/dma.c" ${ARGN})
    target_include_directories(${name} PRIVATE "${board}")
    target_link_options(${name} PRIVATE -nostartfiles "-T${board}/board.ld")
    add_custom_target(emulate
        COMMAND qemu-system-arm -machine mps2-an386 -display none -serial none -monitor none
                -nic none -semihosting -kernel $<TARGET_FILE:${name}>
        VERBATIM)
endfunction()
