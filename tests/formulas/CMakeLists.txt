overwave_tests(formulas overwave_test_main overwave_time_device overwave_case Kokkos::kokkos)
# The kernels here are tried for their values, and the assertions round them are slow to optimise.
target_compile_options(formulas_tests PRIVATE -O1)
