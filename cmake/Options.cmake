option(OVERWAVE_TESTS "Build the tests" ON)
option(OVERWAVE_PYTHON "Build the Python module, with the nanobind of Python_EXECUTABLE" OFF)
option(OVERWAVE_WERROR "Treat warnings as errors" OFF)
option(OVERWAVE_NATIVE "Use the whole instruction set of the machine that builds" OFF)
option(OVERWAVE_SANITIZE "Check addresses and undefined behaviour at run time" OFF)
option(OVERWAVE_REHEARSAL "Take the branches for a GPU on the host, and guard device memory" OFF)
option(OVERWAVE_CCACHE "Compile through ccache if it is installed" OFF)
option(OVERWAVE_UNITY "Compile each host layer as one unit: a quick first build, slower edits" OFF)
set(OVERWAVE_KOKKOS openmp CACHE STRING "The Kokkos to look for: openmp, debug, cuda or hip")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()
if(NOT CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD 17)
endif()
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The Python module links the layers too.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# An installed program still finds the libraries that came from modules.
if(NOT DEFINED CMAKE_INSTALL_RPATH_USE_LINK_PATH)
  set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
endif()
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

find_program(CCACHE_PROGRAM ccache)
if(OVERWAVE_CCACHE AND CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # Relative paths let checkouts share their objects.
  set(CMAKE_CXX_COMPILER_LAUNCHER env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}" "${CCACHE_PROGRAM}")
endif()

add_library(overwave_options INTERFACE)
target_include_directories(overwave_options INTERFACE
  "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/src" "${PROJECT_SOURCE_DIR}")
target_compile_options(overwave_options INTERFACE
  -Wall -Wextra -Wshadow $<$<BOOL:${OVERWAVE_WERROR}>:-Werror>)

# Fused multiply-adds and inline square roots, but never -ffast-math: a blow-up is found by its NaN.
target_compile_options(overwave_options INTERFACE -ffp-contract=fast -fno-math-errno)
# Calls within the layers may then be inlined, as in a program.
target_compile_options(overwave_options INTERFACE
  $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)

if(OVERWAVE_NATIVE)
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-march=native OVERWAVE_HAS_MARCH_NATIVE)
  target_compile_options(overwave_options INTERFACE
    $<IF:$<BOOL:${OVERWAVE_HAS_MARCH_NATIVE}>,-march=native,-mcpu=native>)
endif()

# GCC 12 reports its own AVX-512 intrinsics, strings and <regex> wherever they are inlined.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 12.3)
  target_compile_options(overwave_options INTERFACE -Wno-uninitialized -Wno-maybe-uninitialized)
endif()

if(OVERWAVE_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(overwave_options INTERFACE ${sanitizers} -fno-omit-frame-pointer)
  target_compile_definitions(overwave_options INTERFACE _GLIBCXX_ASSERTIONS)
  target_link_options(overwave_options INTERFACE ${sanitizers})
endif()
