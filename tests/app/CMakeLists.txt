overwave_tests(app overwave_io nlohmann_json::nlohmann_json GIF::GIF PNG::PNG GTest::gtest_main)
add_dependencies(app_tests overwave)
target_compile_definitions(app_tests PRIVATE
  OVERWAVE_PROGRAM="$<TARGET_FILE:overwave>" OVERWAVE_MPIEXEC="${MPIEXEC_EXECUTABLE}")
