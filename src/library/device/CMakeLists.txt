# A target of its own, as all that links Kokkos goes through the device compiler.
overwave_layer(device PRIVATE Kokkos::kokkos)
