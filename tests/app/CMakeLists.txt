overwave_tests(app overwave_io nlohmann_json::nlohmann_json GIF::GIF PNG::PNG GTest::gtest_main)
add_dependencies(app_tests overwave)
target_compile_definitions(app_tests PRIVATE
  OVERWAVE_PROGRAM="$<TARGET_FILE:overwave>" OVERWAVE_MPIEXEC="${MPIEXEC_EXECUTABLE}"
  OVERWAVE_ON_GPU=$<NOT:$<STREQUAL:${OVERWAVE_GPU_VENDOR},other>>)
set_property(SOURCE device_start_test.cpp PROPERTY COMPILE_DEFINITIONS
  OVERWAVE_IS_REHEARSAL=$<BOOL:${OVERWAVE_REHEARSAL}>)
