overwave_tests(pictures overwave_pictures overwave_geometry overwave_case PkgConfig::cairo PNG::PNG
  GTest::gtest_main)
