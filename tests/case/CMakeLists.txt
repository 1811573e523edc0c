overwave_tests(case overwave_case GTest::gtest_main)
