#include "discrete/device/device_grid.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <map>

#include "kernels/combine.hpp"
#include "overset/bounds.hpp"

namespace overwave {
namespace {

StridedBox strided(const StoredPatch& patch, const IndexBox& box) {
  return {patch.slot(box.lo),
          {box.extent(0), box.extent(1), box.extent(2)},
          {patch.strides()[1], patch.strides()[2]}};
}

Address address_of(const StoredPatch& window, const Index3& node) {
  return {window.slot(node), {window.strides()[1], window.strides()[2]}};
}

/// Joins each block to the one before it, if that one ends where it begins along an axis and they
/// match along the others. The nodes keep their order.
void join(std::vector<Block>& blocks, int axis) {
  std::size_t kept = 0;
  for (const Block& block : blocks) {
    bool continues = kept > 0;
    for (int k = 0; continues && k < 3; ++k) {
      const Block& last = blocks[kept - 1];
      continues = k == axis ? block.first[k] == last.first[k] + last.extent[k]
                            : block.first[k] == last.first[k] && block.extent[k] == last.extent[k];
    }
    if (continues) {
      blocks[kept - 1].extent[axis] += block.extent[axis];
    } else {
      blocks[kept++] = block;
    }
  }
  blocks.resize(kept);
}

/// Parts a set so that each part goes through all its planes in turn, and the planes that a stencil
/// reads stay in cache. On a CPU a part is a strip of rows. On a GPU in 3D it is a column one tile
/// across, so that the tiles beside a hole are as deep as any.
template <class Visit>
void for_each_column(const IndexSet& set, const StoredPatch& patch, int dimension, int strip,
                     const Visit& visit) {
  constexpr int width = TeamsOverTiles::lanes;
  const bool tiled = !runs_on_host && dimension == 3;
  const int rows = tiled ? TeamsOverTiles::rows : strip;
  const IndexBox bounds = set.bounds();
  std::map<int, std::vector<Span>> strips;
  for (const Span& span : set.spans()) strips[(span.j - bounds.lo[1]) / rows].push_back(span);
  // Columns begin on cache lines, as the first of a patch's own nodes does.
  const auto column_of = [&](int i) { return (i - patch.nodes.lo[0] + width) / width; };
  for (const auto& band : strips) {
    if (!tiled) {
      visit(band.second);
      continue;
    }
    std::map<int, std::vector<Span>> columns;
    for (const Span& span : band.second) {
      for (Span part = span; part.begin < span.end; part.begin = part.end) {
        const int column = column_of(part.begin);
        // Cutting a short span would leave lanes idle.
        if (span.length() > width)
          part.end = std::min(span.end, patch.nodes.lo[0] + column * width);
        columns[column].push_back(part);
      }
    }
    for (const auto& column : columns) visit(column.second);
  }
}

}  // namespace

int strip_rows(const StoredPatch& patch) { return std::max(32, 16384 / patch.stored.extent(0)); }

std::vector<IndexBox> slabs_of(const IndexBox& box, int dimension) {
  const int axis = dimension - 1;
  const auto layers =
      static_cast<int>(std::max<std::int64_t>(131072 / box.face(axis, 0).size(), 1));
  std::vector<IndexBox> slabs;
  for (IndexBox slab = box; slab.lo[axis] < box.hi[axis]; slab.lo[axis] += layers) {
    slab.hi[axis] = std::min(slab.lo[axis] + layers, box.hi[axis]);
    slabs.push_back(slab);
  }
  return slabs;
}

DeviceGrid::DeviceGrid(const Space& instance, const Discretisation& whole, int rank)
    : Subdomain(whole, rank), space(instance), levels(*this), tables(*this) {
  std::vector<PatchInfo> constants;
  for (const StoredPatch& patch : layout.patches()) {
    const Index3& lines = tables.lines(constants.size());
    std::copy(lines.begin(), lines.end(),
              constants.emplace_back(patch_constants(discrete, patch.grid)).lines);
  }
  patches_ = upload("overwave::patches", constants);
}

void DeviceGrid::add_blocks(std::size_t patch, const IndexSet& set, const StoredPatch& in,
                            const StoredPatch& out, bool edges, std::vector<Block>& blocks) const {
  const StoredPatch& level = layout.patches()[patch];
  const CoefficientColumns& columns = tables.columns(patch);
  const bool curved = !grid(level).is_box() && !edges;
  const auto add_column = [&](const std::vector<Span>& spans) {
    std::vector<Block> runs;
    for (const Span& span : spans) {
      const Index3 node = span.first();
      const Address table =
          curved ? Address{columns.first_column(node), {columns.strides()[0], columns.strides()[1]}}
                 : address_of(level, node);
      runs.push_back({static_cast<int>(patch),
                      {node[0], node[1], node[2]},
                      {span.length(), 1, 1},
                      address_of(in, node),
                      address_of(out, node),
                      table,
                      curved ? columns.mask() : -1});
    }
    join(runs, 1);
    join(runs, 2);
    blocks.insert(blocks.end(), runs.begin(), runs.end());
  };
  // Edges bring three times as many arrays into the cache.
  const int strip = strip_rows(level) / (edges ? 3 : 1);
  for_each_column(set, level, discrete.overset.dimension, strip, add_column);
}

IterationSpace DeviceGrid::nodes(const Region& region, const Band& in, const Band& out, bool copies,
                                 bool edges) const {
  std::vector<Block> blocks;
  for (std::size_t patch = 0; patch < region.sets.size(); ++patch) {
    if (region.sets[patch].empty()) continue;
    for (const StoredPatch& read : in.windows(patch)) {
      for (const StoredPatch& written : out.windows(patch)) {
        const IndexBox both = intersection(read.nodes, copies ? written.stored : written.nodes);
        if (!both.empty())
          add_blocks(patch, region.sets[patch].clipped(both), read, written, edges, blocks);
      }
    }
  }
  return {space, blocks, patches_};
}

IterationSpace DeviceGrid::nodes_and_extras(const Region& region) const {
  std::vector<Block> blocks;
  for (std::size_t n = 0; n < region.sets.size(); ++n) {
    const StoredPatch& whole = levels.windows(n).front();
    if (!region.sets[n].empty()) add_blocks(n, region.sets[n], whole, whole, false, blocks);
  }
  if (const auto count = static_cast<int>(layout.extras().size()); count > 0) {
    const Address row = address_of(layout.extra_row(), {});
    blocks.push_back({0, {0, 0, 0}, {count, 1, 1}, row, row, row});
  }
  return {space, blocks, patches_};
}

NodesByKind DeviceGrid::nodes_by_kind(const Region& region, const Band& in, const Band& out) const {
  const auto of = [&](GridKind kind) {
    return nodes(select(region, [&](int n) { return discrete.grids[n].kind() == kind; }), in, out);
  };
  return {of(GridKind::box), of(GridKind::orthogonal), of(GridKind::skewed)};
}

AnyField DeviceGrid::workspace(std::size_t size, bool single) const {
  AnyField& shared = workspaces_[single ? 1 : 0];
  if (shared.size() < size) shared = zero_field("overwave::workspace", size, single);
  return shared;
}

Field DeviceGrid::staging(std::size_t size) const {
  if (staging_.size() < size) {
    staging_ = {};
    staging_ = uninitialised<double>("overwave::staging", size);
  }
  return slice(staging_, 0, size);
}

void DeviceGrid::read(const AnyField& field, const StoredPatch& patch, const IndexBox& box,
                      double* values) const {
  if (box.empty()) return;
  const Field packed = staging(box.size());
  with_values(field, [&](auto u) { pack_box(space, strided(patch, box), u, packed); });
  Kokkos::deep_copy(HostValues<double>(values, packed.size()), packed);
}

void DeviceGrid::write(const AnyField& field, const StoredPatch& patch, const IndexBox& box,
                       const double* values) const {
  if (box.empty()) return;
  const Field packed = staging(box.size());
  Kokkos::deep_copy(packed, HostValues<const double>(values, packed.size()));
  with_values(field, [&](auto u) { unpack_box(space, strided(patch, box), packed, u); });
  wait_for(space);
}

void DeviceGrid::fill(const PointValue& value, const std::string& origin, const AnyField& first,
                      const AnyField& second) const {
  const double largest = first.single() ? 1e30 : std::numeric_limits<double>::max();
  std::vector<double> real;
  std::vector<double> imaginary;
  for (std::size_t n = 0; n < shown.sets.size(); ++n) {
    const StoredPatch& patch = layout.patches()[n];
    for (const IndexBox& slab : slabs_of(patch.nodes, discrete.overset.dimension)) {
      const IndexSet nodes = shown.sets[n].clipped(slab);
      real.assign(slab.size(), 0);
      imaginary.assign(slab.size(), 0);
      for_each_node_in_threads(nodes, [&](const Index3& node) {
        const std::complex<double> both = value(patch.grid, node);
        real[slab.offset(node)] = both.real();
        imaginary[slab.offset(node)] = both.imag();
      });
      for_each_node(nodes, [&](const Index3& node) {
        const double size =
            std::abs(real[slab.offset(node)]) + std::abs(imaginary[slab.offset(node)]);
        if (size <= largest) return;
        throw InputError(
            origin,
            std::string(std::isfinite(size) ? "the value is too large for single precision at "
                                            : "the value is not finite at ") +
                describe_position(grid(patch).position(node), grid(patch).dimension),
            std::isfinite(size) ? "Scale it down." : "Make it defined throughout the domain.");
      });
      write(first, patch, slab, real.data());
      if (second.size() > 0) write(second, patch, slab, imaginary.data());
    }
  }
}

}  // namespace overwave
