overwave_tests(geometry overwave_geometry GTest::gtest_main)
