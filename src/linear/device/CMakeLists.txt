overwave_layer(linear_device DEVICE PUBLIC overwave_linear PRIVATE Kokkos::kokkoskernels)
