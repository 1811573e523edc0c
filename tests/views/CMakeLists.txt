# It starts MPI and Kokkos itself, as a caller of the library may.
add_executable(views_tests views_test.cpp)
target_link_libraries(views_tests PRIVATE overwave_options overwave::overwave GTest::gmock GTest::gtest)
# Kokkos' nvcc_wrapper warns of a second level of optimisation.
if(NOT OVERWAVE_GPU_VENDOR STREQUAL "nvidia")
  target_compile_options(views_tests PRIVATE -O1)
endif()

add_test(NAME Views.OnOneRank COMMAND views_tests --gtest_brief=1)
add_test(NAME Views.OnThreeRanks
  COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 3 $<TARGET_FILE:views_tests> --gtest_brief=1)
set_tests_properties(Views.OnThreeRanks PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1 PROCESSORS 2)
