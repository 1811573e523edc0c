overwave_layer(discrete_device DEVICE PUBLIC overwave_discrete PRIVATE OpenMP::OpenMP_CXX)
overwave_tune_short_loops(formulas/box_forcing.cpp)
