overwave_layer(pictures
  PUBLIC overwave_overset
  PRIVATE PkgConfig::cairo PNG::PNG OpenMP::OpenMP_CXX)
