# Every source in and below the current folder, but for subfolders that have their own target.
function(overwave_sources result)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  file(GLOB nested */CMakeLists.txt)
  foreach(list_file IN LISTS nested)
    get_filename_component(folder "${list_file}" DIRECTORY)
    file(GLOB_RECURSE taken "${folder}/*.cpp")
    list(REMOVE_ITEM sources ${taken})
  endforeach()
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# Most of a source's compile time goes on headers. Kernels are never joined into one unit, which
# would change what the compiler inlines in them.
function(overwave_share_headers target device)
  if(NOT OVERWAVE_UNITY)
    return()
  elseif(NOT device)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  elseif( NOT Kokkos_DEVICES MATCHES "CUDA|HIP")
    target_precompile_headers(${target} PRIVATE <Kokkos_Core.hpp> <fmt/format.h>)
  endif()
endfunction()

# overwave_layer(NAME [DEVICE] [PUBLIC libs...] [PRIVATE libs...])
# A static library overwave_NAME of every source in and below the current folder. Only a DEVICE
# layer sees Kokkos, and so goes through the device compiler.
function(overwave_layer name)
  cmake_parse_arguments(arg "DEVICE" "" "PUBLIC;PRIVATE" ${ARGN})
  overwave_sources(sources)
  add_library(overwave_${name} STATIC ${sources})
  set_property(GLOBAL APPEND PROPERTY OVERWAVE_LAYERS overwave_${name})
  overwave_share_headers(overwave_${name} ${arg_DEVICE})
  if(arg_DEVICE)
    list(APPEND arg_PRIVATE Kokkos::kokkos Kokkos::kokkoskernels)
    # A CUDA build has no OpenMP threads, but its host compiler still sees the loops for a CPU.
    target_compile_options(overwave_${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fopenmp-simd>)
  endif()
  # These have nothing to link, and an installed layer must not ask for them.
  list(TRANSFORM arg_PRIVATE REPLACE "^(Boost|Eigen3|nanoflann|nlohmann_json)::.*"
    "$<BUILD_INTERFACE:\\0>")
  target_link_libraries(overwave_${name}
    PUBLIC $<BUILD_INTERFACE:overwave_options> fmt::fmt ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
endfunction()

# overwave_tests(NAME libs...)
# A GoogleTest program NAME_tests of every source in and below the current folder.
function(overwave_tests name)
  overwave_sources(sources)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE ${ARGN} GTest::gmock GTest::gtest)
  target_compile_definitions(${name}_tests PRIVATE OVERWAVE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Optimising assertions is most of a test's compile time. Kernels keep the flags they ship with.
  if(NOT "${ARGN}" MATCHES "Kokkos|kernels")
    target_compile_options(${name}_tests PRIVATE -O1)
  else()
    target_compile_options(${name}_tests PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fopenmp-simd>)
  endif()
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

# overwave_tune_short_loops(SOURCE)
# For short loops over data in cache. GCC vectorises one with a choice in it only if it may work out
# both sides. No value changes.
function(overwave_tune_short_loops source)
  set_source_files_properties(${source} PROPERTIES
    COMPILE_OPTIONS "$<$<CXX_COMPILER_ID:GNU>:-fno-trapping-math>;-funroll-loops"
    SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
endfunction()
