overwave_layer(output
  PUBLIC overwave_stepping overwave_pictures HDF5::HDF5 MPI::MPI_CXX
  PRIVATE ZLIB::ZLIB PkgConfig::tomlplusplus)
target_compile_definitions(overwave_output PUBLIC OVERWAVE_VERSION="${PROJECT_VERSION}")
