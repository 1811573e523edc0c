overwave_tests(geometry overwave_geometry overwave_case GTest::gtest_main)
