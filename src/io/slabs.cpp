#include "io/slabs.hpp"

#include <algorithm>

#include "geometry/absorbing_layer.hpp"
#include "physics/incident_wave.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

/// Cuts across the slowest axes first, which keeps the pieces contiguous in the file.
void split(const IndexBox& box, std::int64_t most, int patch, std::vector<Slab>& slabs) {
  Index3 stride{};
  std::int64_t room = most;
  for (int axis = 0; axis < 3; ++axis) {
    stride[axis] = static_cast<int>(std::clamp<std::int64_t>(room, 1, box.extent(axis)));
    room /= box.extent(axis);
  }
  for (int k = box.lo[2]; k < box.hi[2]; k += stride[2]) {
    for (int j = box.lo[1]; j < box.hi[1]; j += stride[1]) {
      for (int i = box.lo[0]; i < box.hi[0]; i += stride[0]) {
        const Index3 corner{i, j, k};
        slabs.push_back({patch, intersection(box, {corner, shifted(corner, stride)})});
      }
    }
  }
}

/// The values of `stored` from those of the boxes of true nodes that it is made of.
template <class Value, class Read>
std::vector<Value> gather(const ComponentGrid& grid, const IndexBox& stored, const Read& read) {
  if (intersection(stored, grid.nodes).size() == stored.size()) return read(stored);
  std::vector<Value> values(stored.size());
  const auto images = [&](int axis) { return grid.periodic[axis] ? 2 : 1; };
  for_each_node(IndexBox{{0, 0, 0}, {images(0), images(1), images(2)}}, [&](const Index3& image) {
    Index3 shift{};
    IndexBox part = stored;
    for (int axis = 0; axis < 3; ++axis) {
      shift[axis] = image[axis] * grid.nodes.extent(axis);
      part.lo[axis] -= shift[axis];
      part.hi[axis] -= shift[axis];
    }
    part = intersection(part, grid.nodes);
    if (part.empty()) return;
    const std::vector<Value> source = read(part);
    for_each_node(part.face(0, 0), [&](const Index3& row) {
      std::copy_n(&source[part.offset(row)], part.extent(0),
                  &values[stored.offset(shifted(row, shift))]);
    });
  });
  return values;
}

void paint(const IndexSet& set, const IndexBox& box, std::uint8_t role,
           std::vector<std::uint8_t>& values) {
  const IndexSet inside = set.clipped(box);
  for (const Span& span : inside.spans()) {
    std::fill_n(&values[box.offset(span.first())], span.length(), role);
  }
}

}  // namespace

std::string grid_group(const ComponentGrid& grid) { return "/grids/" + grid.name; }

std::vector<hsize_t> array_shape(const IndexBox& box, int dimension) {
  std::vector<hsize_t> shape;
  for (int axis = dimension - 1; axis >= 0; --axis) shape.push_back(box.extent(axis));
  return shape;
}

std::uint64_t stored_size(const OversetGrid& overset, Seam seam) {
  std::uint64_t size = 0;
  for (const ComponentGrid& grid : overset.grids) size += stored_nodes(grid, seam).size();
  return size;
}

std::uint64_t metadata_bytes(std::uint64_t objects) { return 16384 + 2048 * objects; }

std::optional<Lattice> lattice_of(const ComponentGrid& grid) {
  if (!grid.is_box()) return {};
  const Frame tangents = grid.mapping->tangents(Vec3{});
  Lattice lattice{grid.position(stated_nodes(grid).lo), {}};
  for (int axis = 0; axis < grid.dimension; ++axis) {
    lattice.spacing[axis] = tangents[axis][axis];
    if (lattice.spacing[axis] <= 0) return {};
    for (int other = 0; other < grid.dimension; ++other) {
      if (other != axis && tangents[axis][other] != 0) return {};
    }
  }
  return lattice;
}

bool has_unused_nodes(const OversetGrid& overset, int grid) {
  const GridMask& mask = overset.masks[grid];
  return mask.discretisation.size() + mask.fringe.size() < overset.grids[grid].nodes.size();
}

IndexBox stored_nodes(const ComponentGrid& grid, Seam seam) {
  IndexBox box = seam == Seam::closed ? stated_nodes(grid) : grid.nodes;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (seam == Seam::closed && grid.periodic[axis]) ++box.hi[axis];
  }
  return box;
}

std::vector<Slab> slabs_of(const Discretisation& discrete, int patch, Seam seam,
                           std::int64_t most) {
  const Patch& owned = discrete.partition.patches[patch];
  const ComponentGrid& grid = discrete.overset.grids[owned.grid];
  std::vector<IndexBox> pieces{intersection(owned.nodes, stored_nodes(grid, seam))};
  if (pieces[0].empty()) return {};

  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (seam == Seam::open || !grid.periodic[axis] || owned.nodes.lo[axis] != 0) continue;
    const int period = grid.nodes.hi[axis];
    const std::size_t count = pieces.size();
    for (std::size_t n = 0; n < count; ++n) {
      IndexBox closed = pieces[n];
      closed.hi[axis] = period + 1;
      if (owned.nodes.hi[axis] == period) {
        pieces[n] = closed;
      } else {
        pieces.push_back(closed.face(axis, 1));
      }
    }
  }
  std::vector<Slab> slabs;
  for (const IndexBox& piece : pieces) split(piece, most, patch, slabs);
  return slabs;
}

std::vector<double> field_values(const Discretisation& discrete, const StateField& field,
                                 const Slab& slab) {
  const int grid = discrete.partition.patches[slab.patch].grid;
  return gather<double>(discrete.overset.grids[grid], slab.nodes, [&](const IndexBox& box) {
    std::vector<double> values(box.size());
    field.read(slab.patch, box, values.data());
    return values;
  });
}

std::vector<double> result_values(const Discretisation& discrete, const Stepper& stepper,
                                  const Slab& slab) {
  std::vector<double> values = field_values(discrete, stepper.field(Level::current), slab);
  const FunctionPtr added = field_added_to_output(discrete.problem);
  // WaveHoltz adds the wave's amplitude itself.
  if (!added || harmonic_settings(discrete.problem) != nullptr) return values;
  const ComponentGrid& grid = discrete.overset.grids[discrete.partition.patches[slab.patch].grid];
  const std::vector<std::uint8_t> mask = mask_values(discrete, slab);
  const double time = stepper.time();
  std::size_t n = 0;
  for_each_node(slab.nodes, [&](const Index3& node) {
    if (mask[n] != 0) values[n] += added->value(grid.position(node), {}, time);
    ++n;
  });
  return values;
}

std::vector<std::uint8_t> mask_values(const Discretisation& discrete, const Slab& slab) {
  const int grid = discrete.partition.patches[slab.patch].grid;
  const GridMask& mask = discrete.overset.masks[grid];
  return gather<std::uint8_t>(discrete.overset.grids[grid], slab.nodes, [&](const IndexBox& box) {
    std::vector<std::uint8_t> values(box.size());
    paint(mask.discretisation, box, 1, values);
    paint(mask.fringe, box, 2, values);
    return values;
  });
}

}  // namespace overwave
