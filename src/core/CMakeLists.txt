add_subdirectory(files)
overwave_layer(core PRIVATE OpenMP::OpenMP_CXX)
overwave_tune_short_loops(formula/chunks.cpp)
