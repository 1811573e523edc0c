# These start no Runtime but their own.
overwave_tests(runtime overwave_library GTest::gtest_main)

add_test(NAME SetUp.FindsTheGpuAndStopsEarly COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/check-gpu-setup")
