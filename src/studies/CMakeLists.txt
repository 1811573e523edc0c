add_subdirectory(device)
overwave_layer(studies
  PUBLIC overwave_time_device overwave_studies_device
  PRIVATE Eigen3::Eigen PkgConfig::parpack OpenMP::OpenMP_CXX)
