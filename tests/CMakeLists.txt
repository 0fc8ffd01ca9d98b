find_package(PkgConfig REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# Debian's NumPy belongs to Debian's Python, which need not be the first on the PATH.
find_program(TRIGEN_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB units CONFIGURE_DEPENDS unit/test_*.c)
foreach(source IN LISTS units)
    get_filename_component(name "${source}" NAME_WE)
    add_executable(${name} "${source}")
    target_link_libraries(${name} PRIVATE trigen_generator PkgConfig::CMOCKA)
    add_test(NAME unit/${name} COMMAND ${name})
    set_tests_properties(unit/${name} PROPERTIES LABELS unit)
endforeach()

set(environment
    "TRIGEN=$<TARGET_FILE:trigen>"
    "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support"
    "PYTHONDONTWRITEBYTECODE=1"
    "XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache")
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */test_*.py)
foreach(script IN LISTS scripts)
    string(REGEX REPLACE "\\.py$" "" name "${script}")
    get_filename_component(kind "${script}" DIRECTORY)
    add_test(NAME ${name} COMMAND "${TRIGEN_PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/${script}")
    set_tests_properties(${name} PROPERTIES
        LABELS ${kind} ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77)
endforeach()

# These would take tests/run.sh past ten minutes, so it runs them only when asked, as .ci/run does.
set_property(TEST large/test_offsets package/test_install package/test_readme ranks/test_kernels
    rewrite/test_mutants tune/test_tune APPEND PROPERTY LABELS long)

# The longest start first.
set_tests_properties(property/test_kernels property/test_other_kernels package/test_readme
    PROPERTIES COST 100)
set_tests_properties(e2e/test_job ranks/test_run rewrite/test_files tune/test_tune
    e2e/test_operands faults/test_faults PROPERTIES COST 50)
