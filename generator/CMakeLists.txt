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
list(FILTER sources EXCLUDE REGEX "/commands/main\\.c$")
add_library(trigen_generator STATIC ${sources} "${CMAKE_CURRENT_BINARY_DIR}/embedded.c")
target_include_directories(trigen_generator PUBLIC .)
target_compile_definitions(trigen_generator PUBLIC _GNU_SOURCE TRIGEN_VERSION="${PROJECT_VERSION}")
target_link_libraries(trigen_generator
    PUBLIC trigen_runtime trigen_formats PkgConfig::TRIGEN_NEEDS ${CMAKE_DL_LIBS})

add_executable(trigen commands/main.c)
target_link_libraries(trigen PRIVATE trigen_generator)
set_target_properties(trigen PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
