add_library(label_log MODULE label_log.cpp)
target_link_libraries(label_log PRIVATE overwave_options)
set_target_properties(label_log PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
