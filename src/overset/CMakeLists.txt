overwave_layer(overset
  PUBLIC overwave_geometry
  PRIVATE Boost::headers nanoflann::nanoflann OpenMP::OpenMP_CXX)
