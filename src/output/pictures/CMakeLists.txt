overwave_layer(pictures
  PUBLIC overwave_overset
  PRIVATE PkgConfig::cairo PNG::PNG ZLIB::ZLIB OpenMP::OpenMP_CXX)
