overwave_tests(stepping overwave_test_main overwave_stepping HDF5::HDF5)
