// Where a grid's arrays go in an HDF5 file, and what shape they have.
#pragma once

#include <hdf5.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/slabs.hpp"

namespace overwave {

/// "/grids/NAME". The case reader allows no name that HDF5 or XDMF would act on.
std::string grid_group(const ComponentGrid& grid);

/// The extents of a box, slowest axis first.
std::vector<hsize_t> array_shape(const IndexBox& box, int dimension);

/// The stored nodes of all grids.
std::uint64_t stored_size(const OversetGrid& overset, Seam seam);

/// An upper bound on the bytes that HDF5 adds to describe this many groups and datasets.
std::uint64_t metadata_bytes(std::uint64_t objects);

/// Stands in for the coordinates of a uniform grid along the axes.
struct Lattice {
  Vec3 origin, spacing;
};
std::optional<Lattice> lattice_of(const ComponentGrid& grid);

bool has_unused_nodes(const OversetGrid& overset, int grid);

}  // namespace overwave
