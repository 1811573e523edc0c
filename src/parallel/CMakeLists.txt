overwave_layer(parallel PUBLIC overwave_overset MPI::MPI_CXX)
