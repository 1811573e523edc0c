overwave_sources(sources)
add_executable(parallel_tests ${sources})
target_link_libraries(parallel_tests PRIVATE overwave_test_main overwave_commands GTest::gmock GTest::gtest)
target_compile_options(parallel_tests PRIVATE -O1)
gtest_discover_tests(parallel_tests TEST_FILTER "-Ranks*"
  DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

# One launch compares every count of ranks up to its own.
add_test(NAME Ranks.GiveTheAnswerOfOne
  COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 4 $<TARGET_FILE:parallel_tests>
    --gtest_filter=Ranks* --gtest_brief=1)
set_tests_properties(Ranks.GiveTheAnswerOfOne PROPERTIES
  ENVIRONMENT OMP_NUM_THREADS=1 PROCESSORS 2 TIMEOUT 900)
