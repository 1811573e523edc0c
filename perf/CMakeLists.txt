add_executable(overwave-stream stream.cpp)
target_link_libraries(overwave-stream PRIVATE overwave_options MPI::MPI_CXX Kokkos::kokkos)

add_executable(overwave-scaling scaling.cpp)
target_link_libraries(overwave-scaling PRIVATE overwave_planning)
