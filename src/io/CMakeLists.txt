add_subdirectory(pictures)
add_subdirectory(plot)
overwave_layer(io
  PUBLIC overwave_studies overwave_case overwave_pictures HDF5::HDF5 MPI::MPI_CXX
  PRIVATE ZLIB::ZLIB PkgConfig::tomlplusplus PkgConfig::cairo)
target_compile_definitions(overwave_io PUBLIC OVERWAVE_VERSION="${PROJECT_VERSION}")
