# A project of its own, since the whole generator must be built by Clang for libFuzzer.
cmake_minimum_required(VERSION 3.21)
project(trigen_fuzz LANGUAGES C)

add_compile_options(-g -O1 -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
add_compile_definitions(FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
add_subdirectory(../.. trigen EXCLUDE_FROM_ALL)

file(GLOB sources CONFIGURE_DEPENDS fuzz_*.c)
foreach(source IN LISTS sources)
    get_filename_component(name "${source}" NAME_WE)
    add_executable(${name} "${source}")
    target_link_libraries(${name} PRIVATE trigen_generator)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer,address,undefined)
endforeach()
