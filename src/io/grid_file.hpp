// The XDMF file that describes an HDF5 file of the same stem to viewers.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "case/spec.hpp"
#include "discrete/discretisation.hpp"
#include "io/files/hdf5_file.hpp"

namespace overwave {

/// The version of the layout of summary.json and of the HDF5 files.
inline constexpr std::int64_t file_format = 1;

/// Of all the bodies together.
struct SurfaceSize {
  std::uint64_t vertices = 0, facets = 0;
};
SurfaceSize surface_size(const OversetGrid& overset);

/// Sets the root attributes `format`, `version` and `case`.
void label_file(const Hdf5File& file, const CaseSpec& spec);

/// Writes the masks and coordinates of every grid to a new file, which appears only once it is
/// whole. `for_snapshots` adds an empty /time, and an empty group u to each grid. Collective.
/// Returns, on rank 0, where the values lie in the file.
std::vector<Extent> write_grid_file(const Path& path, const CaseSpec& spec,
                                    const Discretisation& discrete, const Communicator& world,
                                    bool for_snapshots);

/// Describes a file without snapshots. `fields` name arrays that lie beside each grid's mask.
void write_grid_xdmf(const Path& data, const OversetGrid& overset,
                     const std::vector<std::string>& fields = {});

/// Describes a file with a snapshot at each of the times.
void write_series_xdmf(const Path& data, const OversetGrid& overset,
                       const std::vector<double>& times,
                       const std::vector<std::string>& fields = {});

/// Adds the last of the times to the description of the earlier ones.
void extend_series_xdmf(const Path& data, const OversetGrid& overset,
                        const std::vector<double>& times);

}  // namespace overwave
