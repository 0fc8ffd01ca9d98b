find_package(Threads REQUIRED)

add_library(trigen_runtime STATIC
    core/tg_store.c hosted/tg_file.c hosted/tg_team.c hosted/tg_workspace.c
    ranks/tg_distribution.c ranks/tg_pattern.c)
target_include_directories(trigen_runtime PUBLIC core hosted ranks)
target_link_libraries(trigen_runtime PUBLIC Threads::Threads m)
set_target_properties(trigen_runtime PROPERTIES POSITION_INDEPENDENT_CODE ON)

if(TRIGEN_RUN)
    add_library(trigen_disk STATIC disk/tg_disk.c disk/tg_request.c disk/tg_throttle.c)
    target_include_directories(trigen_disk PUBLIC disk)
    target_compile_definitions(trigen_disk PRIVATE _GNU_SOURCE)
    target_link_libraries(trigen_disk PUBLIC trigen_runtime)
endif()
