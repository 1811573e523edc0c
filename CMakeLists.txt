cmake_minimum_required(VERSION 3.22)
project(overwave VERSION 0.1.0 LANGUAGES C CXX)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(Options)
include(Dependencies)
include(KokkosLibraries)
include(Layers)

foreach(layer case geometry overset operators parallel linear stepping output/pictures output
              library analysis app)
  if(EXISTS "${PROJECT_SOURCE_DIR}/src/${layer}/CMakeLists.txt")
    add_subdirectory(src/${layer})
  endif()
endforeach()

if(OVERWAVE_TESTS)
  enable_testing()
  set_directory_properties(PROPERTIES
    TEST_INCLUDE_FILES "${PROJECT_SOURCE_DIR}/cmake/TestEnvironment.cmake")
  add_subdirectory(tests)
endif()

if(EXISTS "${PROJECT_SOURCE_DIR}/perf/CMakeLists.txt")
  add_subdirectory(perf)
endif()
