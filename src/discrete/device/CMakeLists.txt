overwave_layer(discrete_device DEVICE PUBLIC overwave_discrete PRIVATE OpenMP::OpenMP_CXX)
