# Configures only if CMake finds a Kokkos and a Kokkos Kernels that suit OVERWAVE_KOKKOS. It is a
# project apart because imported targets cannot be dropped once an unsuitable Kokkos has made them.
cmake_minimum_required(VERSION 3.22)
project(probe LANGUAGES CXX)

find_package(Kokkos CONFIG REQUIRED)
find_package(KokkosKernels CONFIG REQUIRED)

string(TOUPPER "${OVERWAVE_KOKKOS}" needed)
if(needed STREQUAL "DEBUG")
  set(needed DEBUG_BOUNDS_CHECK)
endif()
if(NOT needed IN_LIST Kokkos_DEVICES AND NOT needed IN_LIST Kokkos_OPTIONS)
  message(FATAL_ERROR "The Kokkos in ${Kokkos_DIR} was built without ${needed}")
endif()
