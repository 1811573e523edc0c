overwave_tests(kernels overwave_test_main overwave_operators Kokkos::kokkos)
