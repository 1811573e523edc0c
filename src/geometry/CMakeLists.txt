overwave_layer(geometry PRIVATE Eigen3::Eigen nanoflann::nanoflann OpenMP::OpenMP_CXX)
