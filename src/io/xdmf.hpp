// The XDMF file that describes an HDF5 file of the same stem to viewers.
#pragma once

#include <string>
#include <vector>

#include "io/files/disk_file.hpp"
#include "overset/overset_grid.hpp"

namespace overwave {

/// Describes a file without snapshots. `fields` name arrays that lie beside each grid's mask.
void write_grid_xdmf(const Path& data, const OversetGrid& overset,
                     const std::vector<std::string>& fields = {});

/// Describes a file with a snapshot at each of the times.
void write_series_xdmf(const Path& data, const OversetGrid& overset,
                       const std::vector<double>& times);

/// Adds the last of the times to the description of the earlier ones.
void extend_series_xdmf(const Path& data, const OversetGrid& overset,
                        const std::vector<double>& times);

}  // namespace overwave
