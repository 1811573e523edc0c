// HDF5 rewrites its metadata in place, so a kill in mid-write can make a whole file unreadable.
// The values of finished datasets never move or change, though. A copy of all the other bytes,
// which are few, is therefore enough to put the file back exactly as it was.
#pragma once

#include <cstdint>
#include <vector>

#include "io/files/hdf5_file.hpp"

namespace overwave {

struct RestorePoint {
  std::int64_t size = 0;
  std::vector<Extent> bulk;            ///< the bytes that never change, in order
  std::vector<std::uint8_t> metadata;  ///< all the rest
  std::int64_t fingerprint = 0;        ///< of samples of the bulk, to tell one file from another
};

RestorePoint make_restore_point(const Path& path, std::vector<Extent> bulk);

/// Whether the file grew from the one that the point was made of.
bool can_restore(const Path& path, const RestorePoint& point);

/// Undoes all that was written since the point was made. It may be interrupted and run again.
void restore(const Path& path, const RestorePoint& point);

}  // namespace overwave
