overwave_layer(parallel PUBLIC overwave_overset MPI::MPI_CXX)
set_property(SOURCE exchange.cpp PROPERTY COMPILE_DEFINITIONS
  OVERWAVE_GPU_VENDOR=${OVERWAVE_GPU_VENDOR})
