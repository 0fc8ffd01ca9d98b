find_package(PkgConfig REQUIRED)
pkg_check_modules(TRIGEN_NEEDS REQUIRED IMPORTED_TARGET isl>=0.25 gmp jansson)

file(GLOB embedded CONFIGURE_DEPENDS
     "${PROJECT_SOURCE_DIR}/templates/*/*.in" "${PROJECT_SOURCE_DIR}/templates/README.md"
     "${PROJECT_SOURCE_DIR}/runtime/core/*.[ch]" "${PROJECT_SOURCE_DIR}/runtime/hosted/*.[ch]"
     "${PROJECT_SOURCE_DIR}/runtime/ranks/*.[ch]")
list(FILTER embedded EXCLUDE REGEX "/templates/cmake/[^/]*$")
add_custom_command(
    OUTPUT embedded.c
    COMMAND "${CMAKE_COMMAND}" -DOUTPUT=embedded.c "-DFILES=${embedded}"
            -P "${CMAKE_CURRENT_SOURCE_DIR}/emit/embed.cmake"
    DEPENDS ${embedded} emit/embed.cmake
    VERBATIM)

# The sources fall into three parts, by what they need of the system. docs/building.md lists them.
file(GLOB_RECURSE posix CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.c)
list(FILTER posix EXCLUDE REGEX "^(catalogue/|tune/|ranks/|rewrite/|formats/gzip|commands/(main|.*_absent)\\.c)")
set(output run/leftovers.c run/metadata.c run/output.c)
set(linux ${posix})
list(FILTER linux INCLUDE REGEX "^(run/|emitted/|formats/|commands/(run|launch|emitted)\\.c)")
# Every command's options are parsed alike, and they name the types of element.
list(REMOVE_ITEM linux formats/element.c ${output})
list(REMOVE_ITEM posix ${linux} ${output})

add_library(trigen_common INTERFACE)
target_include_directories(trigen_common INTERFACE . ../runtime/disk ../templates)
target_compile_definitions(trigen_common INTERFACE TRIGEN_VERSION="${PROJECT_VERSION}")
target_link_libraries(trigen_common INTERFACE trigen_runtime PkgConfig::TRIGEN_NEEDS)

# Only POSIX is declared, so the compiler refuses any other call. In that mode macOS hides parts of
# POSIX too, unless it is asked for all that it has.
set(posix_only _XOPEN_SOURCE=700 $<$<PLATFORM_ID:Darwin>:_DARWIN_C_SOURCE>)
add_library(trigen_posix OBJECT ${posix} "${CMAKE_CURRENT_BINARY_DIR}/embedded.c")
target_compile_definitions(trigen_posix PRIVATE ${posix_only})
target_link_libraries(trigen_posix PRIVATE trigen_common)

add_library(trigen_generator STATIC $<TARGET_OBJECTS:trigen_posix>)
target_link_libraries(trigen_generator PUBLIC trigen_common)
if(TRIGEN_RUN)
    target_sources(trigen_generator PRIVATE ${linux} ${output})
    target_compile_definitions(trigen_generator PUBLIC _GNU_SOURCE)
    target_link_libraries(trigen_generator PUBLIC trigen_disk ${CMAKE_DL_LIBS})
    pkg_check_modules(TRIGEN_ZLIB QUIET IMPORTED_TARGET zlib)
    if(TRIGEN_ZLIB_FOUND)
        target_sources(trigen_generator PRIVATE formats/gzip.c)
        target_link_libraries(trigen_generator PUBLIC PkgConfig::TRIGEN_ZLIB)
    else()
        target_sources(trigen_generator PRIVATE formats/gzip_absent.c)
        message(NOTICE "zlib was not found (Debian: zlib1g-dev), so `trigen run` reads no gzipped files")
    endif()
else()
    target_sources(trigen_generator PRIVATE commands/run_absent.c commands/emitted_absent.c)
    target_compile_definitions(trigen_generator PUBLIC ${posix_only})
endif()

function(_trigen_add_program name)
    add_executable(${name} ${ARGN})
    target_link_libraries(${name} PRIVATE trigen_generator)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
endfunction()

_trigen_add_program(trigen commands/main.c)

_trigen_add_program(trigen-catalogue EXCLUDE_FROM_ALL catalogue/main.c)
add_custom_target(catalogue
    COMMAND trigen-catalogue "${CMAKE_CURRENT_SOURCE_DIR}/plan/designs/catalogue.inc"
    USES_TERMINAL VERBATIM)

# A command that needs LLVM is a program of its own. `part` is the library of LLVM that it links.
function(_trigen_add_llvm_command command part package)
    _trigen_find_llvm(${part})
    if(NOT llvm_library)
        message(NOTICE "lib${part} ${trigen_oldest_llvm} or later was not found "
                       "(Debian: ${package}), so `trigen ${command}` is left out")
        return()
    endif()
    message(STATUS "`trigen ${command}` uses ${llvm_library}")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${command}/*.c)
    _trigen_add_program(trigen-${command} ${sources})
    target_include_directories(trigen-${command} SYSTEM PRIVATE "${llvm_include}")
    target_link_libraries(trigen-${command} PRIVATE "${llvm_library}")
    set_target_properties(trigen-${command} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
    if(llvm_resources)
        target_compile_definitions(trigen-${command} PRIVATE TRIGEN_CLANG_RESOURCES="${llvm_resources}")
    endif()
endfunction()

if(TRIGEN_LLVM)
    include(find-llvm.cmake)
    _trigen_add_llvm_command(rewrite clang libclang-19-dev)
    if(TRIGEN_RUN)
        _trigen_add_llvm_command(tune LLVM llvm-19-dev)
    elseif(TARGET trigen-rewrite)
        target_sources(trigen-rewrite PRIVATE ${output})
        target_compile_definitions(trigen-rewrite PRIVATE _GNU_SOURCE)
    endif()
endif()

# So is each rank of a run, since nothing else needs MPI.
if(TRIGEN_MPI AND TRIGEN_RUN)
    find_package(MPI QUIET COMPONENTS C)
    if(MPI_C_FOUND)
        file(GLOB sources CONFIGURE_DEPENDS ranks/*.c ../runtime/ranks/tg_mpi_*.c)
        _trigen_add_program(trigen-ranks ${sources})
        target_link_libraries(trigen-ranks PRIVATE MPI::MPI_C)
    else()
        message(NOTICE "MPI was not found (Debian: libopenmpi-dev), so `trigen run --ranks` is left out")
    endif()
endif()
