# Provides Kokkos::kokkos and Kokkos::kokkoskernels, from the first of: the Kokkos named by
# Kokkos_ROOT or Kokkos_DIR, an installed one that suits OVERWAVE_KOKKOS, the one set-up built.

function(overwave_has_installed_kokkos result)
  set(folder "${PROJECT_BINARY_DIR}/probe")
  execute_process(
    COMMAND "${CMAKE_COMMAND}" -S "${PROJECT_SOURCE_DIR}/cmake/probe" -B "${folder}"
      -G "${CMAKE_GENERATOR}" "-DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}"
      "-DCMAKE_PREFIX_PATH=${CMAKE_PREFIX_PATH}" "-DKokkosKernels_ROOT=${KokkosKernels_ROOT}"
      "-DOVERWAVE_KOKKOS=${OVERWAVE_KOKKOS}"
    RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  file(REMOVE_RECURSE "${folder}")
  string(COMPARE EQUAL "${status}" 0 found)
  set(${result} ${found} PARENT_SCOPE)
endfunction()

function(overwave_use_cached_kokkos)
  if(NOT "$ENV{OVERWAVE_CACHE}" STREQUAL "")
    set(cache "$ENV{OVERWAVE_CACHE}")
  elseif(NOT "$ENV{XDG_CACHE_HOME}" STREQUAL "")
    set(cache "$ENV{XDG_CACHE_HOME}/overwave")
  else()
    set(cache "$ENV{HOME}/.cache/overwave")
  endif()
  set(prefix "${cache}/kokkos-${OVERWAVE_KOKKOS}")
  if(NOT EXISTS "${prefix}/options")
    message(FATAL_ERROR "No Kokkos with Kokkos Kernels (${OVERWAVE_KOKKOS}) was found. "
      "Put yours on CMAKE_PREFIX_PATH, or run scripts/setup PRESET to build one.")
  endif()
  foreach(package Kokkos KokkosKernels)
    set(${package}_DIR "${prefix}/lib/cmake/${package}" CACHE PATH "Where ${package} is" FORCE)
  endforeach()
endfunction()

if(NOT EXISTS "${Kokkos_DIR}" AND NOT Kokkos_ROOT AND "$ENV{Kokkos_ROOT}" STREQUAL "")
  overwave_has_installed_kokkos(installed)
  if(NOT installed)
    overwave_use_cached_kokkos()
  endif()
endif()

find_package(Kokkos CONFIG REQUIRED)
find_package(KokkosKernels CONFIG REQUIRED HINTS "${Kokkos_DIR}/..")
message(STATUS "Kokkos ${Kokkos_VERSION} (${Kokkos_DEVICES}): ${Kokkos_DIR}")

if(NOT TARGET Kokkos::kokkoskernels)
  add_library(Kokkos::kokkoskernels ALIAS KokkosKernels::kokkoskernels)
endif()
if(Kokkos_VERSION VERSION_GREATER_EQUAL 5 AND CMAKE_CXX_STANDARD LESS 20)
  set(CMAKE_CXX_STANDARD 20)
endif()

if("CUDA" IN_LIST Kokkos_DEVICES)
  set(OVERWAVE_GPU_VENDOR nvidia)
elseif("HIP" IN_LIST Kokkos_DEVICES)
  set(OVERWAVE_GPU_VENDOR amd)
else()
  set(OVERWAVE_GPU_VENDOR other)
endif()

# Only sources that see Kokkos are told, so ccache shares all others with the release build.
if(OVERWAVE_REHEARSAL)
  set_property(TARGET Kokkos::kokkos APPEND PROPERTY
    INTERFACE_COMPILE_DEFINITIONS OVERWAVE_REHEARSAL)
endif()

# A CUDA Kokkos sets this rule unless the C++ compiler itself takes CUDA.
get_property(kokkos_rule GLOBAL PROPERTY RULE_LAUNCH_COMPILE)
if(kokkos_rule AND Kokkos_NVCC_WRAPPER)
  set_property(GLOBAL PROPERTY RULE_LAUNCH_COMPILE "")
  set(CMAKE_CXX_COMPILER_LAUNCHER "${PROJECT_SOURCE_DIR}/cmake/route-compiler"
    "${Kokkos_NVCC_WRAPPER}" ${CMAKE_CXX_COMPILER_LAUNCHER} --)
endif()

# hipcc takes every source for device code unless it is told otherwise. The last -x counts.
if(CMAKE_CXX_COMPILER MATCHES "hipcc$")
  target_compile_options(overwave_options INTERFACE "SHELL:-x c++")
  set_property(TARGET Kokkos::kokkos APPEND PROPERTY INTERFACE_COMPILE_OPTIONS "SHELL:-x hip")
endif()
