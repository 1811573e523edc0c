overwave_tests(overset overwave_overset overwave_case GTest::gtest_main)
