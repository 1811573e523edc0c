add_subdirectory(commands)
add_subdirectory(device)
overwave_layer(library
  PUBLIC overwave_io
  PRIVATE overwave_library_device OpenMP::OpenMP_CXX nlohmann_json::nlohmann_json PkgConfig::cairo)
set_property(SOURCE build_info.cpp PROPERTY COMPILE_DEFINITIONS
  OVERWAVE_KOKKOS_VERSION="${Kokkos_VERSION}"
  OVERWAVE_EIGEN_VERSION="${Eigen3_VERSION}"
  OVERWAVE_TOML_VERSION="${tomlplusplus_VERSION}"
  OVERWAVE_MUPARSER_VERSION="${muparser_VERSION}"
  OVERWAVE_CAIRO_VERSION="${cairo_VERSION}"
  OVERWAVE_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
