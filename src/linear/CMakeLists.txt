add_subdirectory(device)
overwave_layer(linear PUBLIC overwave_parallel PRIVATE Eigen3::Eigen)
