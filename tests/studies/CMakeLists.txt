overwave_tests(studies overwave_test_main overwave_commands)

find_package(Python3 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME Sweep.FirstCasesDoNotGrow
    COMMAND Python3::Interpreter -B "${PROJECT_SOURCE_DIR}/perf/sweep.py" --cases 12 --steps 8000
      --build "${PROJECT_BINARY_DIR}" -o "${CMAKE_CURRENT_BINARY_DIR}/sweep")
endif()
