overwave_tests(overset overwave_overset GTest::gtest_main)
