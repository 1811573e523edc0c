overwave_layer(time_device DEVICE
  PUBLIC overwave_time overwave_discrete_device overwave_linear_device PRIVATE OpenMP::OpenMP_CXX)
