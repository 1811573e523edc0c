overwave_layer(parallel PUBLIC overwave_operators MPI::MPI_CXX)
