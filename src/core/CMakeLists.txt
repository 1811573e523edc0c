add_subdirectory(files)
overwave_layer(core PRIVATE Eigen3::Eigen OpenMP::OpenMP_CXX)
overwave_tune_short_loops(formula/chunks.cpp)
