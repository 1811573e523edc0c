overwave_tests(io overwave_io GTest::gtest_main)
