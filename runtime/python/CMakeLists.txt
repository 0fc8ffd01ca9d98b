find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)

Python_add_library(_kernels MODULE WITH_SOABI arrays.c calls.c module.c stores.c)
target_link_libraries(_kernels PRIVATE
    trigen_symmetric_f64 trigen_symmetric_f32 trigen_triangular_f64 trigen_triangular_f32)
target_link_options(_kernels PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(_kernels PROPERTIES C_VISIBILITY_PRESET hidden)

install(TARGETS _kernels DESTINATION trigen)
install(TARGETS trigen DESTINATION trigen/bin)
