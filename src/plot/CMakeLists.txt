overwave_layer(plot
  PUBLIC overwave_output
  PRIVATE GIF::GIF PkgConfig::cairo OpenMP::OpenMP_CXX)
