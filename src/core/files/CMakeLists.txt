overwave_layer(files
  PUBLIC overwave_core
  PRIVATE HDF5::HDF5 MPI::MPI_CXX PkgConfig::uchardet PkgConfig::sndfile Boost::boost)
