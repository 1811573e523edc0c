add_subdirectory(files)
overwave_layer(core PRIVATE OpenMP::OpenMP_CXX)
overwave_vectorise_choices(formula/chunks.cpp)
