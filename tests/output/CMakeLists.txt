overwave_tests(output overwave_output GTest::gtest_main)
