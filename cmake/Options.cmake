option(OVERWAVE_TESTS "Build the tests" ON)
option(OVERWAVE_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD 17)
endif()
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

add_library(overwave_options INTERFACE)
target_include_directories(overwave_options INTERFACE
  "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/src" "${PROJECT_SOURCE_DIR}")
target_compile_options(overwave_options INTERFACE
  -Wall -Wextra -Wshadow $<$<BOOL:${OVERWAVE_WERROR}>:-Werror>)
