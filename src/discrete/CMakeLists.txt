add_subdirectory(device)
overwave_layer(discrete
  PUBLIC overwave_parallel overwave_physics
  PRIVATE Eigen3::Eigen OpenMP::OpenMP_CXX)
