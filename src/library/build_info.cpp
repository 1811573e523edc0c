#include <fmt/core.h>
#include <hdf5.h>

#include <array>

#include "library/device/device.hpp"
#include "overwave/runtime.hpp"

namespace overwave {
namespace {

std::string mpi_version() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  const std::string description = text.data();
  return description.substr(0, description.find_first_of(",\n"));
}

std::string hdf5_version() {
  std::array<unsigned, 3> numbers{};
  H5get_libversion(&numbers[0], &numbers[1], &numbers[2]);
  return fmt::format("{}.{}.{}, parallel", numbers[0], numbers[1], numbers[2]);
}

}  // namespace

std::string version() { return OVERWAVE_VERSION; }

BuildInfo build_info() {
  return {backend_name(),
          host_threads(),
          {{"MPI", mpi_version()},
           {"Kokkos", OVERWAVE_KOKKOS_VERSION},
           {"HDF5", hdf5_version()},
           {"Eigen", OVERWAVE_EIGEN_VERSION},
           {"toml++", OVERWAVE_TOML_VERSION},
           {"muparser", OVERWAVE_MUPARSER_VERSION},
           {"Cairo", OVERWAVE_CAIRO_VERSION},
           {"compiler", OVERWAVE_COMPILER}}};
}

}  // namespace overwave
