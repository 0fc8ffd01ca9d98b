# The kernels for any N that the LAPACK library and the Python package call.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64)$")
    set(all_targets avx512,avx2,sse2)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
    set(all_targets neon)
else()
    set(all_targets scalar)
endif()
set(TRIGEN_LIBRARY_TARGETS ${all_targets} CACHE STRING
    "The targets that the LAPACK library and the Python package choose among at run time")
string(REPLACE "," ";" targets "${TRIGEN_LIBRARY_TARGETS}")
list(JOIN targets , target_list)
list(LENGTH targets target_count)

# Adds NAME_l and NAME_u, for the lower and upper triangles, to the caller's `sources` and `headers`.
macro(_trigen_library_kernel name)
    foreach(uplo IN ITEMS lower upper)
        string(SUBSTRING ${uplo} 0 1 letter)
        set(kernel ${type}_${name}_${letter})
        set(stems ${kernel})
        if(target_count GREATER 1)
            list(TRANSFORM targets PREPEND ${kernel}_for_ OUTPUT_VARIABLE stems)
        endif()
        set(files ${kernel}.c)
        foreach(stem IN LISTS stems)
            list(APPEND files ${stem}.c ${stem}_small.c ${stem}_large.c)
        endforeach()
        list(REMOVE_DUPLICATES files)
        list(TRANSFORM files PREPEND "${folder}/")
        add_custom_command(
            OUTPUT ${files}
            COMMAND trigen emit ${ARGN} -n any --type ${type} --uplo ${uplo} --threads 2
                    --target ${target_list} --name ${kernel} -o "${folder}"
            DEPENDS trigen
            COMMENT ""
            VERBATIM)
        list(APPEND sources ${files})
        string(APPEND headers "#include \"${kernel}.h\"\n")
    endforeach()
endmacro()

# A static library of `source`, which is compiled for one type, and the kernels that it includes.
macro(_trigen_library_part part source)
    file(CONFIGURE OUTPUT "${folder}/${part}_kernels.h" CONTENT "${headers}")
    add_library(trigen_${part}_${type} STATIC EXCLUDE_FROM_ALL ${source} ${sources})
    target_include_directories(trigen_${part}_${type} PRIVATE "${folder}")
    target_compile_definitions(trigen_${part}_${type} PRIVATE TG_TYPE=${type})
    target_compile_options(trigen_${part}_${type} PRIVATE -O2 -g0)
    target_link_libraries(trigen_${part}_${type} PUBLIC trigen_library_threads)
    set(sources "")
    set(headers "")
endmacro()

set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
add_library(trigen_library_threads STATIC EXCLUDE_FROM_ALL threads.c)
target_include_directories(trigen_library_threads PUBLIC .)
target_compile_definitions(trigen_library_threads PRIVATE _GNU_SOURCE)
target_link_libraries(trigen_library_threads PUBLIC trigen_runtime)

foreach(type IN ITEMS f64 f32)
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/${type}")
    foreach(routine IN ITEMS syrk syr2k)
        _trigen_library_kernel(${routine}_n ${routine} -m any --layout col)
        _trigen_library_kernel(${routine}_t ${routine} -m any --layout col --transpose)
    endforeach()
    _trigen_library_kernel(symm_left symm -m any --layout col)
    _trigen_library_kernel(symm_right symm -m any --layout row)
    _trigen_library_kernel(cholesky cholesky --layout col)
    _trigen_library_kernel(solve solve -m any --layout col)
    _trigen_library_kernel(inverse inverse --layout col)
    _trigen_library_part(symmetric symmetric.c)

    foreach(routine IN ITEMS trsm trmm)
        _trigen_library_kernel(${routine}_n ${routine} -m any --layout col)
        _trigen_library_kernel(${routine}_t ${routine} -m any --layout col --transpose)
    endforeach()
    _trigen_library_part(triangular triangular.c)
endforeach()
