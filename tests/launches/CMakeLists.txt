add_subdirectory(label_log)
overwave_tests(launches overwave_test_main overwave_time_device Kokkos::kokkoskernels Kokkos::kokkos)
