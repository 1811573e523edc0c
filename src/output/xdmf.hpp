// The XDMF file that describes an HDF5 file of the same stem to viewers.
#pragma once

#include <vector>

#include "output/disk_file.hpp"
#include "overset/overset_grid.hpp"

namespace overwave {

/// Describes a file of grids alone.
void write_grid_xdmf(const Path& data, const OversetGrid& overset);

/// Describes a file with a snapshot at each of the times.
void write_series_xdmf(const Path& data, const OversetGrid& overset,
                       const std::vector<double>& times);

/// Adds the last of the times to the description of the earlier ones.
void extend_series_xdmf(const Path& data, const OversetGrid& overset,
                        const std::vector<double>& times);

}  // namespace overwave
