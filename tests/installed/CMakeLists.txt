add_test(NAME Installed.ProgramAndLibraryWorkElsewhere
  COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/check-install" "${PROJECT_BINARY_DIR}")
set_tests_properties(Installed.ProgramAndLibraryWorkElsewhere PROPERTIES
  ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER};CMAKE_GENERATOR=${CMAKE_GENERATOR}" RESOURCE_LOCK install)

# So that the compiler's warnings and the linters see the example.
add_library(overwave_example OBJECT EXCLUDE_FROM_ALL "${PROJECT_SOURCE_DIR}/examples/bump/bump.cpp")
target_link_libraries(overwave_example PRIVATE overwave_options overwave::overwave)

add_test(NAME Layers.NoIncludePointsUp
  COMMAND python3 "${PROJECT_SOURCE_DIR}/scripts/check_layers.py")

# scripts/test supplies VTK and h5py.
add_test(NAME Readers.VtkAndH5pySeeWhatWasSolved
  COMMAND python3 "${CMAKE_CURRENT_SOURCE_DIR}/read_back.py" $<TARGET_FILE:overwave>)
set_tests_properties(Readers.VtkAndH5pySeeWhatWasSolved PROPERTIES SKIP_RETURN_CODE 77)
