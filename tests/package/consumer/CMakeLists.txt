# A project in C++ alone, whose kernels are made in another directory.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(FETCH)
    include(FetchContent)
    FetchContent_Declare(trigen GIT_REPOSITORY "${FETCH}" GIT_TAG main)
    FetchContent_MakeAvailable(trigen)
elseif(SUBDIRECTORY)
    add_subdirectory("${SUBDIRECTORY}" trigen)
else()
    find_package(trigen 0.1 REQUIRED)
endif()

add_subdirectory(kernels)
add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE gram designed factor -pthread)
