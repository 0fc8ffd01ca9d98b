add_library(trigen_lapack SHARED blas.c cblas.c fortran.c lapack.c report.c)
target_link_libraries(trigen_lapack PRIVATE trigen_symmetric_f64 trigen_symmetric_f32)
# Its threads outlive each call, so it is never unloaded.
target_link_options(trigen_lapack PRIVATE LINKER:--exclude-libs,ALL LINKER:-z,nodelete)
set_target_properties(trigen_lapack PROPERTIES
    C_VISIBILITY_PRESET hidden SOVERSION 0 LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
# A program declares these routines itself, or with its BLAS's header.
target_compile_options(trigen_lapack PRIVATE -Wno-missing-prototypes)
