// Where a grid's arrays go in an HDF5 file, their shape, and the pieces that they are staged in.
#pragma once

#include <hdf5.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <array>
#include "time/stepper.hpp"

namespace overwave {

/// "/grids/NAME". The case reader allows no name that HDF5 or XDMF would act on.
std::string grid_group(const ComponentGrid& grid);

/// Its attributes that give the `WallKind` of the lower and the upper side of each axis.
inline constexpr std::array<const char*, 2> wall_attributes{"lower_walls", "upper_walls"};

/// The extents of a box, slowest axis first.
std::vector<hsize_t> array_shape(const IndexBox& box, int dimension);

/// Whether a periodic axis ends with its first line again, so that viewers show a closed ring.
/// Results are closed, and end at absorbing sides; checkpoints are open, and hold the layers too.
enum class Seam { open, closed };

/// The nodes that a file holds. The closing line of a periodic axis has the period as its index.
IndexBox stored_nodes(const ComponentGrid& grid, Seam seam);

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

/// A box of stored nodes whose values all belong to one patch.
struct Slab {
  int patch;
  IndexBox nodes;
};

/// 2 MB of doubles.
inline constexpr std::int64_t slab_size = std::int64_t{1} << 18;

/// The slabs of one patch, none of more than `most` nodes. Over all patches they tile the
/// stored nodes.
std::vector<Slab> slabs_of(const Discretisation& discrete, int patch, Seam seam,
                           std::int64_t most = slab_size);

/// A slab's values, axis 0 fastest. Its patch must be this rank's.
std::vector<double> field_values(const Discretisation& discrete, const StateField& field,
                                 const Slab& slab);

/// The current level as results show it: with the incident wave, if they are of the total field.
std::vector<double> result_values(const Discretisation& discrete, const Stepper& stepper,
                                  const Slab& slab);

/// 0 for an unused node, 1 for a discretisation point, 2 for an interpolation point.
std::vector<std::uint8_t> mask_values(const Discretisation& discrete, const Slab& slab);

}  // namespace overwave
