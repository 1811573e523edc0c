overwave_layer(geometry
  PUBLIC overwave_files
  PRIVATE Eigen3::Eigen nanoflann::nanoflann OpenMP::OpenMP_CXX)
