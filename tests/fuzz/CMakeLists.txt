# scripts/fuzz builds this with libFuzzer. Here it is only kept compiling.
add_library(overwave_fuzz OBJECT readers.cpp)
target_link_libraries(overwave_fuzz PRIVATE overwave_case overwave_overset)
