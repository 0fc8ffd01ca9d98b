find_package(PkgConfig REQUIRED)
pkg_check_modules(TRIGEN_NEEDS REQUIRED IMPORTED_TARGET isl>=0.25 gmp jansson)

file(GLOB embedded CONFIGURE_DEPENDS
     "${PROJECT_SOURCE_DIR}/templates/*.in"
     "${PROJECT_SOURCE_DIR}/runtime/core/*.[ch]" "${PROJECT_SOURCE_DIR}/runtime/hosted/*.[ch]"
     "${PROJECT_SOURCE_DIR}/runtime/ranks/*.[ch]")
add_custom_command(
    OUTPUT embedded.c
    COMMAND "${CMAKE_COMMAND}" -DOUTPUT=embedded.c "-DFILES=${embedded}"
            -P "${CMAKE_CURRENT_SOURCE_DIR}/emit/embed.cmake"
    DEPENDS ${embedded} emit/embed.cmake
    VERBATIM)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/(commands/main|(tune|ranks)/[a-z_]+|rewrite/([a-z]+/)?[a-z_]+)\\.c$")
add_library(trigen_generator STATIC ${sources} "${CMAKE_CURRENT_BINARY_DIR}/embedded.c")
target_include_directories(trigen_generator PUBLIC .)
target_compile_definitions(trigen_generator PUBLIC _GNU_SOURCE TRIGEN_VERSION="${PROJECT_VERSION}")
target_link_libraries(trigen_generator
    PUBLIC trigen_disk PkgConfig::TRIGEN_NEEDS ${CMAKE_DL_LIBS})

add_executable(trigen commands/main.c)
target_link_libraries(trigen PRIVATE trigen_generator)
set_target_properties(trigen PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

# A command that needs LLVM is a program of its own. LLVM's own CMake package needs C++ and more
# packages than its C interfaces do.
function(_trigen_add_helper command header library package)
    string(TOUPPER TRIGEN_${command} prefix)
    find_path(${prefix}_INCLUDE ${header} PATHS /usr/lib/llvm-19/include NO_DEFAULT_PATH)
    find_library(${prefix}_LIBRARY ${library} HINTS /usr/lib/llvm-19/lib)
    if(NOT ${prefix}_INCLUDE OR NOT ${prefix}_LIBRARY)
        message(NOTICE "${library} was not found (Debian: ${package}), so `trigen ${command}` is left out")
        return()
    endif()
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${command}/*.c)
    add_executable(trigen-${command} ${sources})
    target_include_directories(trigen-${command} SYSTEM PRIVATE "${${prefix}_INCLUDE}")
    target_link_libraries(trigen-${command} PRIVATE trigen_generator "${${prefix}_LIBRARY}")
    set_target_properties(trigen-${command} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
endfunction()

if(TRIGEN_LLVM)
    _trigen_add_helper(tune llvm-c/LLJIT.h LLVM-19 llvm-19-dev)
    _trigen_add_helper(rewrite clang-c/Index.h clang-19 libclang-19-dev)
endif()

# So is each rank of a run, since nothing else needs MPI.
if(TRIGEN_MPI)
    find_package(MPI QUIET COMPONENTS C)
    if(MPI_C_FOUND)
        file(GLOB sources CONFIGURE_DEPENDS ranks/*.c ../runtime/ranks/tg_mpi_*.c)
        add_executable(trigen-ranks ${sources})
        target_link_libraries(trigen-ranks PRIVATE trigen_generator MPI::MPI_C)
        set_target_properties(trigen-ranks PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
    else()
        message(NOTICE "MPI was not found (Debian: libopenmpi-dev), so `trigen run --ranks` is left out")
    endif()
endif()
