overwave_layer(case
  PRIVATE HDF5::HDF5 MPI::MPI_CXX PkgConfig::tomlplusplus PkgConfig::muparser PkgConfig::uchardet Boost::boost)
