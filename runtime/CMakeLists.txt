find_package(Threads REQUIRED)

add_library(trigen_runtime STATIC
    core/tg_store.c hosted/tg_file.c hosted/tg_team.c hosted/tg_workspace.c)
target_include_directories(trigen_runtime PUBLIC core hosted)
target_link_libraries(trigen_runtime PUBLIC Threads::Threads m)

add_library(trigen_formats STATIC formats/tg_npy.c)
target_include_directories(trigen_formats PUBLIC formats)
