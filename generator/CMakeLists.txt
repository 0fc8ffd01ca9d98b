find_package(PkgConfig REQUIRED)
pkg_check_modules(TRIGEN_NEEDS REQUIRED IMPORTED_TARGET isl>=0.25 gmp jansson)

file(GLOB embedded CONFIGURE_DEPENDS
     "${PROJECT_SOURCE_DIR}/templates/*.in"
     "${PROJECT_SOURCE_DIR}/runtime/core/*.[ch]" "${PROJECT_SOURCE_DIR}/runtime/hosted/*.[ch]")
add_custom_command(
    OUTPUT embedded.c
    COMMAND "${CMAKE_COMMAND}" -DOUTPUT=embedded.c "-DFILES=${embedded}"
            -P "${CMAKE_CURRENT_SOURCE_DIR}/emit/embed.cmake"
    DEPENDS ${embedded} emit/embed.cmake
    VERBATIM)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/(commands/main|tune/[a-z_]+)\\.c$")
add_library(trigen_generator STATIC ${sources} "${CMAKE_CURRENT_BINARY_DIR}/embedded.c")
target_include_directories(trigen_generator PUBLIC .)
target_compile_definitions(trigen_generator PUBLIC _GNU_SOURCE TRIGEN_VERSION="${PROJECT_VERSION}")
target_link_libraries(trigen_generator
    PUBLIC trigen_disk trigen_formats PkgConfig::TRIGEN_NEEDS ${CMAKE_DL_LIBS})

add_executable(trigen commands/main.c)
target_link_libraries(trigen PRIVATE trigen_generator)
set_target_properties(trigen PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

# LLVM's own CMake package needs C++ and more packages than its C interface does.
find_path(TRIGEN_LLVM_INCLUDE llvm-c/LLJIT.h PATHS /usr/lib/llvm-19/include NO_DEFAULT_PATH)
find_library(TRIGEN_LLVM_LIBRARY LLVM-19 HINTS /usr/lib/llvm-19/lib)
if(TRIGEN_LLVM AND TRIGEN_LLVM_INCLUDE AND TRIGEN_LLVM_LIBRARY)
    file(GLOB tune_sources CONFIGURE_DEPENDS tune/*.c)
    add_executable(trigen-tune ${tune_sources})
    target_include_directories(trigen-tune SYSTEM PRIVATE "${TRIGEN_LLVM_INCLUDE}")
    target_link_libraries(trigen-tune PRIVATE trigen_generator "${TRIGEN_LLVM_LIBRARY}")
    set_target_properties(trigen-tune PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
elseif(TRIGEN_LLVM)
    message(NOTICE "LLVM 19 was not found (Debian: llvm-19-dev), so `trigen tune` is left out")
endif()
