overwave_tests(linear overwave_test_main overwave_linear_device Kokkos::kokkoskernels Kokkos::kokkos)

add_test(NAME Linear.OnThreeRanks
  COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 3 $<TARGET_FILE:linear_tests> --gtest_brief=1)
set_tests_properties(Linear.OnThreeRanks PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1 PROCESSORS 2)
