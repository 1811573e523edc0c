overwave_tests(launches overwave_test_main overwave_stepping Kokkos::kokkos)
