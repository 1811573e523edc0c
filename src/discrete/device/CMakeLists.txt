overwave_layer(discrete_device DEVICE PUBLIC overwave_discrete PRIVATE OpenMP::OpenMP_CXX)
overwave_vectorise_choices(formulas/box_forcing.cpp)
