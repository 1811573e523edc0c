add_subdirectory(files)
overwave_layer(core PRIVATE OpenMP::OpenMP_CXX)
