cmake_minimum_required(VERSION 3.22)
project(overwave VERSION 0.1.0 LANGUAGES C CXX)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(Options)
include(Dependencies)
include(Layers)

foreach(layer case geometry overset operators parallel linear stepping output library analysis app)
  if(EXISTS "${PROJECT_SOURCE_DIR}/src/${layer}/CMakeLists.txt")
    add_subdirectory(src/${layer})
  endif()
endforeach()

if(OVERWAVE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
