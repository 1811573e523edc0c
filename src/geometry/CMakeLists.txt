overwave_layer(geometry
  PUBLIC overwave_files
  PRIVATE PkgConfig::assimp Eigen3::Eigen nanoflann::nanoflann OpenMP::OpenMP_CXX)
