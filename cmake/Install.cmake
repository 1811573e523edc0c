# What `cmake --install` and CPack deliver. The layers are static libraries, so that a caller and
# the solver share one Kokkos.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(private_folder "${CMAKE_INSTALL_LIBDIR}/overwave")
set(config_folder "${CMAKE_INSTALL_LIBDIR}/cmake/overwave")

add_library(overwave_api INTERFACE)
add_library(overwave::overwave ALIAS overwave_api)
set_target_properties(overwave_api PROPERTIES EXPORT_NAME overwave)
target_include_directories(overwave_api INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_compile_features(overwave_api INTERFACE cxx_std_${CMAKE_CXX_STANDARD})
target_link_libraries(overwave_api INTERFACE
  $<LINK_ONLY:overwave_commands> $<LINK_ONLY:overwave_plot>
  MPI::MPI_CXX Kokkos::kokkos)
target_link_options(overwave_api INTERFACE ${sanitizers})

install(TARGETS overwave)
get_property(layers GLOBAL PROPERTY OVERWAVE_LAYERS)
install(TARGETS overwave_api ${layers} EXPORT overwave ARCHIVE DESTINATION "${private_folder}")
install(DIRECTORY include/overwave TYPE INCLUDE)
install(DIRECTORY cases examples DESTINATION "${CMAKE_INSTALL_DATADIR}/overwave")
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE CITATION.cff TYPE DOC)
install(FILES packaging/completion.bash RENAME overwave
  DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")

# The Kokkos that set-up built exists only in a cache, so it goes along.
get_filename_component(kokkos_prefix "${Kokkos_DIR}/../../.." ABSOLUTE)
if(EXISTS "${kokkos_prefix}/options")
  set(kokkos_hint "\${PACKAGE_PREFIX_DIR}/${private_folder}/kokkos")
  set(kokkos_kernels_hint "${kokkos_hint}")
  install(DIRECTORY "${kokkos_prefix}/" DESTINATION "${private_folder}/kokkos"
    USE_SOURCE_PERMISSIONS PATTERN options EXCLUDE)
  foreach(part kokkos kokkos-kernels)
    install(FILES "${kokkos_prefix}/../kokkos-source/${part}/LICENSE" TYPE DOC
      RENAME LICENSE.${part} OPTIONAL)
  endforeach()
else()
  set(kokkos_hint "${Kokkos_DIR}")
  set(kokkos_kernels_hint "${KokkosKernels_DIR}")
endif()

configure_package_config_file(cmake/overwaveConfig.cmake.in overwaveConfig.cmake
  INSTALL_DESTINATION "${config_folder}")
write_basic_package_version_file(overwaveConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(EXPORT overwave NAMESPACE overwave:: FILE overwaveTargets.cmake
  DESTINATION "${config_folder}")
install(FILES cmake/Dependencies.cmake "${PROJECT_BINARY_DIR}/overwaveConfig.cmake"
  "${PROJECT_BINARY_DIR}/overwaveConfigVersion.cmake" DESTINATION "${config_folder}")

set(CPACK_GENERATOR DEB)
set(CPACK_PROJECT_CONFIG_FILE "${PROJECT_SOURCE_DIR}/packaging/RefuseNative.cmake")
set(CPACK_OVERWAVE_NATIVE ${OVERWAVE_NATIVE})
set(CPACK_PACKAGE_CONTACT "The overwave authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "wave equation solver for overset grids")
set(CPACK_PACKAGE_DESCRIPTION "Solves the wave equation in complex 2D and 3D geometry at order 2 or 4.
This package holds the program, example cases, the manual and the C++ library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core, openmpi-bin")
# For linking the library.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake, g++, libassimp-dev, libcairo2-dev, libfmt-dev, libgif-dev, \
libhdf5-openmpi-dev, \
libmuparser-dev, libopenmpi-dev, libpng-dev, libtomlplusplus-dev, libuchardet-dev, pkg-config, \
libarpack2-dev, libparpack2-dev, libsndfile1-dev, \
zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, paraview, python3-h5py")
include(CPack)
