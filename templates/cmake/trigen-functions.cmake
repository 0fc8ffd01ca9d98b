# trigen_add_kernel(NAME KERNEL kernel N n ...): see docs/cmake.md.
include_guard(GLOBAL)
cmake_policy(PUSH)
cmake_policy(VERSION 3.21)

# Sets `result` to whether `program` runs on this machine.
function(_trigen_runs program result)
    execute_process(COMMAND "${program}" --version RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
    string(COMPARE EQUAL "${status}" 0 runs)
    set(${result} ${runs} PARENT_SCOPE)
endfunction()

# Chooses the program: TRIGEN_EXECUTABLE, then `own` if it runs here, then the host's.
function(_trigen_use_generator own)
    set(program "${TRIGEN_EXECUTABLE}")
    if(NOT program AND own)
        _trigen_runs("${own}" runs)
        if(runs)
            set(program "${own}")
        endif()
    endif()
    if(NOT program)
        find_program(on_host trigen NO_CACHE NO_CMAKE_FIND_ROOT_PATH)
        set(program "${on_host}")
    elseif(NOT IS_ABSOLUTE "${program}")
        message(FATAL_ERROR "TRIGEN_EXECUTABLE must be an absolute path, not ${program}")
    endif()
    _trigen_runs("${program}" runs)
    if(NOT runs)
        message(FATAL_ERROR "There is no trigen that runs on this machine (tried ${program}). "
                            "Install one, or set TRIGEN_EXECUTABLE to it.")
    endif()
    set_property(GLOBAL PROPERTY TRIGEN_GENERATOR "${program}")
endfunction()

# The best target that the compiler may assume, with the project's flags.
function(_trigen_toolchain_target result)
    set(source "${CMAKE_BINARY_DIR}/CMakeFiles/trigen_target.c")
    file(WRITE "${source}" [[
        #if defined(__x86_64__) && defined(__AVX512F__) && defined(__FMA__)
        #error trigen_target_avx512
        #elif defined(__x86_64__) && defined(__AVX2__) && defined(__FMA__)
        #error trigen_target_avx2
        #elif defined(__x86_64__) && defined(__SSE2__)
        #error trigen_target_sse2
        #elif defined(__aarch64__) && defined(__ARM_NEON)
        #error trigen_target_neon
        #else
        #error trigen_target_scalar
        #endif
    ]])
    get_directory_property(options COMPILE_OPTIONS)
    list(FILTER options INCLUDE REGEX "^-m")
    set(CMAKE_TRY_COMPILE_CONFIGURATION "${CMAKE_BUILD_TYPE}")
    try_compile(_trigen_compiled "${CMAKE_BINARY_DIR}" "${source}"
                COMPILE_DEFINITIONS ${options} OUTPUT_VARIABLE output)
    unset(_trigen_compiled CACHE)
    if(NOT output MATCHES "trigen_target_([a-z0-9]+)")
        message(FATAL_ERROR "Cannot tell what the C compiler builds for. Give TARGET.\n${output}")
    endif()
    set(${result} ${CMAKE_MATCH_1} PARENT_SCOPE)
endfunction()

# N and M are -n and -m, S is -S, and any other keyword is its own option in lower case.
function(_trigen_option keyword result)
    string(TOLOWER "${keyword}" word)
    string(REPLACE _ - word "${word}")
    if(keyword STREQUAL "S")
        set(${result} -S PARENT_SCOPE)
    elseif(keyword MATCHES "^[NM]$")
        set(${result} -${word} PARENT_SCOPE)
    else()
        set(${result} --${word} PARENT_SCOPE)
    endif()
endfunction()

# Checks what needs no generator, which may not be built yet. Only the generator knows the kernels
# and their options. This reads its caller's arguments.
function(_trigen_check_arguments name)
    set(problem "")
    if(DEFINED arg_UNPARSED_ARGUMENTS)
        list(GET arg_UNPARSED_ARGUMENTS 0 word)
        set(problem "${word} is not a keyword")
    elseif(arg_KEYWORDS_MISSING_VALUES)
        set(problem "${arg_KEYWORDS_MISSING_VALUES} needs a value")
    elseif(NOT DEFINED arg_KERNEL)
        set(problem "KERNEL must be given, as one that `trigen help emit` lists")
    elseif(NOT arg_N MATCHES "^[0-9]+$")
        set(problem "N must be given, as a whole number")
    elseif(DEFINED arg_M AND NOT arg_M MATCHES "^([0-9]+|any)$")
        set(problem "M must be given, as a whole number or `any`")
    elseif(DEFINED arg_MEMORY AND NOT arg_MEMORY MATCHES "^[0-9.]+ ?[A-Za-z]+$")
        set(problem "MEMORY needs a size with a unit, such as 32KiB")
    endif()
    foreach(word IN LISTS arg_TARGET)
        if(word MATCHES "^[A-Z_]+$")
            set(problem "${word} is not a keyword")
        endif()
    endforeach()
    if(problem)
        message(FATAL_ERROR "trigen_add_kernel(${name}): ${problem}")
    endif()
endfunction()

# Tries the generator now, if it and the input files exist, and rewords its options as keywords.
function(_trigen_try name generator folder keywords inputs)
    foreach(file IN LISTS generator inputs)
        if(NOT IS_ABSOLUTE "${file}" OR NOT EXISTS "${file}")
            return()
        endif()
    endforeach()
    execute_process(COMMAND "${generator}" ${ARGN} -o "${folder}/trial"
                    RESULT_VARIABLE status ERROR_VARIABLE complaint)
    file(REMOVE_RECURSE "${folder}/trial")
    if(NOT status EQUAL 0)
        foreach(keyword IN LISTS keywords)
            _trigen_option(${keyword} option)
            string(REGEX REPLACE " ${option}([ ,\n])" " ${keyword}\\1" complaint "${complaint}")
        endforeach()
        string(REPLACE "trigen: " "" complaint "${complaint}")
        string(REPLACE "the kernel must" "KERNEL must" complaint "${complaint}")
        string(REGEX REPLACE "the size ([NM]) is missing" "\\1 must be given" complaint
               "${complaint}")
        message(FATAL_ERROR "trigen_add_kernel(${name}): ${complaint}")
    endif()
endfunction()

# What `emit --standalone` writes. Every kernel brings its own runtime, so the runtime is always
# built for the target, and always matches the generator.
function(_trigen_outputs name targets result)
    set(files ${name}.h ${name}.c tg_store.h tg_kernel.h tg_store.c)
    if(NOT arg_FREESTANDING)
        list(APPEND files tg_workspace.c tg_file.h tg_file.c)
    endif()
    if(arg_THREADS GREATER 1)
        list(APPEND files tg_team.h tg_team.c)
    endif()
    if(DEFINED arg_RANKS)
        list(APPEND files tg_link.h tg_pattern.h tg_pattern.c tg_distribution.h tg_distribution.c
                          tg_mpi_link.h tg_mpi_link.c tg_mpi_file.h tg_mpi_file.c)
    endif()
    list(LENGTH targets count)
    if(count GREATER 1)
        if("native" IN_LIST targets)
            message(FATAL_ERROR "trigen_add_kernel(${name}): a list for TARGET cannot hold native")
        endif()
        foreach(target IN LISTS targets)
            list(APPEND files ${name}_for_${target}.h ${name}_for_${target}.c)
        endforeach()
    endif()
    set(${result} ${files} PARENT_SCOPE)
endfunction()

# The headers that a caller of the kernel may include, directly or through its own.
function(_trigen_public_headers folder result)
    set(headers ${ARGN})
    list(TRANSFORM headers REPLACE "^.*/" "")
    list(FILTER headers INCLUDE REGEX "^(${arg_NAME}|tg_store|tg_file|tg_mpi_file)\\.h$")
    list(TRANSFORM headers PREPEND "${folder}/")
    set(${result} ${headers} PARENT_SCOPE)
endfunction()

function(_trigen_link_mpi name)
    find_package(MPI REQUIRED COMPONENTS C)
    target_link_libraries(${name} PUBLIC MPI::MPI_C)
    # Else mpi.h would bring a C++ program bindings that this does not link.
    target_compile_definitions(${name} PUBLIC OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
    string(STRIP "${MPI_C_LINK_FLAGS}" flags)
    set_property(TARGET ${name} PROPERTY _TRIGEN_MPI_LINKS ${flags} ${MPI_C_LIBRARIES})
endfunction()

function(_trigen_add_library name folder)
    add_library(${name} ${ARGN})
    _trigen_public_headers("${folder}" headers ${ARGN})
    set_property(TARGET ${name} PROPERTY TRIGEN_HEADERS ${headers})
    # Each file has its own static names, and sets its own floating-point and feature options.
    set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    # A shared kernel exports its functions, whatever visibility the project gives its own.
    target_compile_options(${name} PRIVATE
        "$<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,SHARED_LIBRARY>:-fvisibility=default>")
    target_include_directories(${name} PUBLIC "$<BUILD_INTERFACE:${folder}>")
    target_compile_features(${name} PRIVATE c_std_11)
    target_link_libraries(${name} PRIVATE m)
    if(NOT CMAKE_C_FLAGS MATCHES "(^| )-O")
        target_compile_options(${name} BEFORE PRIVATE "$<$<STREQUAL:$<CONFIG>,>:-O2>")
    endif()
    if(arg_FREESTANDING)
        target_compile_options(${name} PRIVATE -fno-math-errno)
    else()
        set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    endif()
    if(arg_THREADS GREATER 1)
        target_link_libraries(${name} PRIVATE -pthread)
    endif()
    if(DEFINED arg_RANKS)
        _trigen_link_mpi(${name})
    endif()
    _trigen_absorb_later()
endfunction()

function(_trigen_add_kernel name)
    set(flags WEIGHTED TRANSPOSE EXACT_ORDER FREESTANDING COMPACT BATCH)
    set(paths BLOCKS ORDER PROFILE)
    set(values N M S MEMORY TYPE ALPHA BETA LAYOUT UPLO SCHEDULE K C BLOCK PANEL THREADS RANKS
               ${paths})
    cmake_parse_arguments(PARSE_ARGV 1 arg "${flags};STANDALONE" "KERNEL;NAME;${values}" TARGET)
    _trigen_check_arguments(${name})
    if(NOT DEFINED arg_NAME)
        set(arg_NAME ${name})
    endif()
    string(REPLACE "," ";" targets "${arg_TARGET}")
    list(REMOVE_DUPLICATES targets)
    if(CMAKE_CROSSCOMPILING AND targets MATCHES "^(native)?$")
        _trigen_toolchain_target(targets)
    endif()
    if(targets)
        list(JOIN targets , arg_TARGET)
    endif()

    set(inputs "")
    foreach(keyword IN LISTS paths)
        if(DEFINED arg_${keyword})
            get_filename_component(arg_${keyword} "${arg_${keyword}}" ABSOLUTE)
            list(APPEND inputs "${arg_${keyword}}")
        endif()
    endforeach()
    set(command emit ${arg_KERNEL} --standalone)
    foreach(keyword IN LISTS flags values ITEMS NAME TARGET)
        _trigen_option(${keyword} option)
        if(NOT keyword IN_LIST flags AND DEFINED arg_${keyword})
            list(APPEND command ${option} "${arg_${keyword}}")
        elseif(arg_${keyword})
            list(APPEND command ${option})
        endif()
    endforeach()

    get_property(generator GLOBAL PROPERTY TRIGEN_GENERATOR)
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/trigen_kernels/${name}")
    _trigen_try(${name} "${generator}" "${folder}" "${flags};${values};NAME;TARGET" "${inputs}"
                ${command})
    _trigen_outputs(${arg_NAME} "${targets}" outputs)
    list(TRANSFORM outputs PREPEND "${folder}/")
    add_custom_command(
        OUTPUT ${outputs}
        COMMAND "${generator}" ${command} -o "${folder}"
        DEPENDS "${generator}" ${inputs}
        COMMENT "Generating the kernel ${name}"
        VERBATIM)
    _trigen_add_library(${name} "${folder}" ${outputs})
endfunction()

# A macro, because a project in C++ alone needs C enabled in its own scope.
macro(trigen_add_kernel)
    if(NOT CMAKE_C_COMPILER_LOADED)
        enable_language(C)
    endif()
    _trigen_add_kernel(${ARGV})
endmacro()

cmake_policy(POP)

include("${CMAKE_CURRENT_LIST_DIR}/trigen-private-links.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/trigen-rewrite.cmake")
