add_executable(overwave-scaling scaling.cpp)
target_link_libraries(overwave-scaling PRIVATE overwave_time overwave_case)

add_executable(overwave-gpu-model gpu_model.cpp)
target_link_libraries(overwave-gpu-model PRIVATE overwave_time overwave_case)
