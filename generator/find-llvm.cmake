# Finds LLVM's two C libraries. Its own CMake package is not used, since that needs C++ and more
# packages than the C interfaces do.
set(trigen_oldest_llvm 19)

# The paths that match the patterns, the highest version first.
function(_trigen_glob_newest_first result)
    file(GLOB paths ${ARGN})
    list(SORT paths COMPARE NATURAL ORDER DESCENDING)
    set(${result} ${paths} PARENT_SCOPE)
endfunction()

# The prefixes that LLVM_ROOT and LLVM_DIR name, as CMake's variables or else the environment's.
function(_trigen_named_llvm_prefixes result)
    if(NOT LLVM_ROOT AND NOT LLVM_DIR)
        set(LLVM_ROOT "$ENV{LLVM_ROOT}")
        set(LLVM_DIR "$ENV{LLVM_DIR}")
    endif()
    set(prefixes ${LLVM_ROOT})
    if(LLVM_DIR)
        string(REGEX REPLACE "(/lib(64)?)?/cmake(/llvm)?/?$" "" prefix "${LLVM_DIR}")
        list(APPEND prefixes "${prefix}")
    endif()
    set(${result} ${prefixes} PARENT_SCOPE)
endfunction()

# The prefixes that each llvm-config and llvm-config-NN on the PATH reports.
function(_trigen_configured_llvm_prefixes result)
    set(prefixes "")
    cmake_path(CONVERT "$ENV{PATH}" TO_CMAKE_PATH_LIST folders)
    foreach(folder IN LISTS folders)
        file(GLOB plain "${folder}/llvm-config")
        _trigen_glob_newest_first(numbered "${folder}/llvm-config-[0-9]*" "${folder}/llvm-config[0-9]*")
        foreach(program IN LISTS plain numbered)
            execute_process(COMMAND "${program}" --prefix OUTPUT_VARIABLE prefix
                            OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
            list(APPEND prefixes ${prefix})
        endforeach()
    endforeach()
    set(${result} ${prefixes} PARENT_SCOPE)
endfunction()

# Every prefix to try, in order. If the user has named one, no other will do.
function(_trigen_llvm_prefixes result)
    _trigen_named_llvm_prefixes(prefixes)
    if(NOT prefixes)
        cmake_path(CONVERT "$ENV{CMAKE_PREFIX_PATH}" TO_CMAKE_PATH_LIST from_environment)
        _trigen_configured_llvm_prefixes(configured)
        _trigen_glob_newest_first(packaged /usr/lib/llvm* /usr/lib/llvm/[0-9]* /usr/lib64/llvm*
            /usr/local/llvm* /usr/local/opt/llvm* /opt/homebrew/opt/llvm*
            /home/linuxbrew/.linuxbrew/opt/llvm* /opt/local/libexec/llvm-*)
        set(prefixes ${CMAKE_PREFIX_PATH} ${from_environment} $ENV{CONDA_PREFIX} ${configured}
                     ${packaged} ${CMAKE_SYSTEM_PREFIX_PATH})
    endif()
    set(${result} ${prefixes} PARENT_SCOPE)
endfunction()

# The major version of the LLVM whose headers are under `prefix`, or 0.
function(_trigen_llvm_version prefix result)
    set(version 0)
    # Some systems keep the definitions in a second header, which is named for the word size.
    file(GLOB headers "${prefix}/include/llvm/Config/llvm-config*.h")
    foreach(header IN LISTS headers)
        file(STRINGS "${header}" line REGEX "^#define LLVM_VERSION_MAJOR ")
        if(line MATCHES "[0-9]+")
            set(version ${CMAKE_MATCH_0})
        endif()
    endforeach()
    set(${result} ${version} PARENT_SCOPE)
endfunction()

# Clang's resource folder, which has its stddef.h and is named for its version. Clang's headers may
# be installed without LLVM's, and then `version` is 0 and the newest folder is taken.
function(_trigen_clang_resources prefix version result)
    set(name ${version})
    if(version EQUAL 0)
        set(name "[0-9]*")
    endif()
    _trigen_glob_newest_first(headers "${prefix}/lib*/clang/${name}/include/stddef.h")
    file(GLOB shared "/usr/lib/clang/${version}/include/stddef.h")
    list(APPEND headers ${shared})
    list(POP_FRONT headers header)
    string(REGEX REPLACE "/include/stddef\\.h$" "" folder "${header}")
    set(${result} "${folder}" PARENT_SCOPE)
endfunction()

# `part` is LLVM or clang. Sets llvm_library, which is empty if none was found, llvm_include, and
# for clang llvm_resources.
function(_trigen_find_llvm part)
    set(header_of_LLVM llvm-c/LLJIT.h)
    set(header_of_clang clang-c/Index.h)
    set(llvm_library "" PARENT_SCOPE)
    _trigen_llvm_prefixes(prefixes)
    foreach(prefix IN LISTS prefixes)
        _trigen_llvm_version("${prefix}" version)
        set(resources "")
        if(part STREQUAL "clang")
            _trigen_clang_resources("${prefix}" ${version} resources)
            cmake_path(GET resources STEM version)
        endif()
        if(NOT version GREATER_EQUAL trigen_oldest_llvm OR
           NOT EXISTS "${prefix}/include/${header_of_${part}}")
            continue()
        endif()
        set(library library-NOTFOUND)
        find_library(library NAMES ${part}-${version} ${part} PATHS "${prefix}"
                     PATH_SUFFIXES lib lib64 "lib/${CMAKE_LIBRARY_ARCHITECTURE}" NO_DEFAULT_PATH NO_CACHE)
        if(library)
            set(llvm_library "${library}" PARENT_SCOPE)
            set(llvm_include "${prefix}/include" PARENT_SCOPE)
            set(llvm_resources "${resources}" PARENT_SCOPE)
            return()
        endif()
    endforeach()
endfunction()
