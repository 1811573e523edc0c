add_subdirectory(device)
overwave_layer(time PUBLIC overwave_discrete overwave_linear PRIVATE OpenMP::OpenMP_CXX)
