if(NOT OVERWAVE_PYTHON)
  return()
endif()
add_test(NAME Python.Module
  COMMAND "${Python_EXECUTABLE}" -B -m pytest -q -p no:cacheprovider "${CMAKE_CURRENT_SOURCE_DIR}")
set_tests_properties(Python.Module PROPERTIES ENVIRONMENT
  "PYTHONPATH=${PROJECT_BINARY_DIR}/python;OVERWAVE_PROGRAM=$<TARGET_FILE:overwave>;MPLBACKEND=agg")
