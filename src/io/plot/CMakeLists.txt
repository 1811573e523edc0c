overwave_layer(plot PUBLIC overwave_io PRIVATE GIF::GIF PkgConfig::cairo OpenMP::OpenMP_CXX)
