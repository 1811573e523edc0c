overwave_tests(analysis overwave_test_main overwave_analysis)

# The limit guards today's scheme, which misses the goal of 1e-6: see docs/stability.md.
find_package(Python3 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME Sweep.FirstCasesGrowNoFasterThanDocumented
    COMMAND Python3::Interpreter -B "${PROJECT_SOURCE_DIR}/perf/sweep.py" --cases 12 --limit 6e-5
      --build "${PROJECT_BINARY_DIR}" -o "${CMAKE_CURRENT_BINARY_DIR}/sweep")
endif()
