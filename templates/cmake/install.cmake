# Installing and packaging. Nothing that is installed holds its own prefix, so it can be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(here "${CMAKE_CURRENT_LIST_DIR}")
set(package_folder "${CMAKE_INSTALL_DATADIR}/cmake/trigen")

install(TARGETS trigen trigen_runtime)
foreach(helper IN ITEMS trigen-tune trigen-rewrite trigen-ranks trigen_lapack)
    if(TARGET ${helper})
        install(TARGETS ${helper})
    endif()
endforeach()
install(DIRECTORY runtime/core/ runtime/hosted/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/trigen"
        FILES_MATCHING PATTERN "*.h")
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

configure_package_config_file("${here}/trigen-config.cmake.in" package/trigen-config.cmake
    INSTALL_DESTINATION "${package_folder}" PATH_VARS CMAKE_INSTALL_BINDIR)
write_basic_package_version_file(package/trigen-config-version.cmake
    COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES "${here}/trigen-functions.cmake" "${here}/trigen-rewrite.cmake"
              "${here}/trigen-private-links.cmake" "${here}/rewrite-step.cmake.in"
              "${PROJECT_BINARY_DIR}/package/trigen-config.cmake"
              "${PROJECT_BINARY_DIR}/package/trigen-config-version.cmake"
        DESTINATION "${package_folder}")

file(RELATIVE_PATH pkgconfig_to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
     "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" pkgconfig_to_prefix "${pkgconfig_to_prefix}")
configure_file("${here}/trigen.pc.in" package/trigen.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/package/trigen.pc"
        DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(NOT CMAKE_CROSSCOMPILING)
    add_custom_command(
        OUTPUT package/trigen.1
        COMMAND "${CMAKE_COMMAND}" "-DTRIGEN=$<TARGET_FILE:trigen>" -DVERSION=${PROJECT_VERSION}
                -DOUTPUT=package/trigen.1 -P "${here}/man.cmake"
        DEPENDS trigen "${here}/man.cmake" "${here}/trigen.1.in"
        VERBATIM)
    add_custom_target(trigen_man ALL DEPENDS package/trigen.1)
    install(FILES "${PROJECT_BINARY_DIR}/package/trigen.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
endif()

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR DEB TGZ)
    set(CPACK_PACKAGE_CONTACT "The trigen project")
    set(CPACK_PACKAGE_VENDOR "The trigen project")
    set(CPACK_PACKAGE_DESCRIPTION "It plans triangle blocks for a given memory, proves them, and emits C.")
    set(CPACK_STRIP_FILES ON)
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS
        "libc6 (>= 2.34), libisl23 (>= 0.25), libgmp10, libjansson4, zlib1g, gcc | c-compiler, libc6-dev")
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libllvm19, libclang1-19, libclang-common-19-dev")
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin")
    include(CPack)
endif()
