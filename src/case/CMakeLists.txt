overwave_layer(case
  PUBLIC overwave_physics
  PRIVATE HDF5::HDF5 MPI::MPI_CXX PkgConfig::tomlplusplus PkgConfig::muparser Boost::boost)
