#include "core/files/hdf5_lifetime.hpp"

#include <hdf5.h>

#include <atomic>
#include <cstdlib>

namespace overwave {
namespace {

std::atomic<bool> hdf5_abandoned{false};

}  // namespace

bool adopt_hdf5() {
  if (H5dont_atexit() < 0) return false;
  // This stands in for HDF5's own handler, for a caller who uses it after MPI has ended.
  std::atexit(close_hdf5);
  H5open();
  return true;
}

void close_hdf5() {
  if (!hdf5_abandoned) H5close();
}

void abandon_hdf5() { hdf5_abandoned = true; }

}  // namespace overwave
