overwave_layer(pictures
  PUBLIC overwave_overset overwave_physics
  PRIVATE PkgConfig::cairo PNG::PNG ZLIB::ZLIB OpenMP::OpenMP_CXX)
