overwave_tests(operators overwave_operators GTest::gtest_main)
