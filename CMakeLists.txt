cmake_minimum_required(VERSION 3.22)
project(overwave VERSION 0.1.0 LANGUAGES C CXX)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(Options)
if(SKBUILD)
  execute_process(COMMAND "${PROJECT_SOURCE_DIR}/scripts/prepare-wheel" COMMAND_ERROR_IS_FATAL ANY)
endif()
include(Dependencies)
include(KokkosLibraries)
include(Layers)

# Headers only, so callers of the installed library do not need them.
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Boost REQUIRED)
find_package(nanoflann REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)

foreach(layer core geometry physics overset parallel discrete linear time studies case io library app)
  add_subdirectory(src/${layer})
endforeach()
include(Install)
if(OVERWAVE_PYTHON)
  add_subdirectory(python)
endif()

if(OVERWAVE_TESTS)
  enable_testing()
  set_directory_properties(PROPERTIES
    TEST_INCLUDE_FILES "${PROJECT_SOURCE_DIR}/cmake/TestEnvironment.cmake")
  add_subdirectory(tests)
endif()

add_subdirectory(perf)
