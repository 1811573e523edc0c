overwave_layer(analysis
  PUBLIC overwave_library
  PRIVATE Eigen3::Eigen OpenMP::OpenMP_CXX PkgConfig::cairo)
