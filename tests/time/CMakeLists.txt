overwave_tests(time overwave_test_main overwave_time_device overwave_case HDF5::HDF5 Eigen3::Eigen)
