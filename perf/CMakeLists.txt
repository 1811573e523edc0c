add_executable(overwave-scaling scaling.cpp)
target_link_libraries(overwave-scaling PRIVATE overwave_time overwave_case)
