#include "stepping/device_grid.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <tuple>

#include "geometry/local_speed.hpp"
#include "kernels/boxes.hpp"
#include "overset/bounds.hpp"
#include "stepping/damping.hpp"
#include "stepping/time_scheme.hpp"
#include "stepping/viscosity.hpp"

namespace overwave {
namespace {

GridKind kind_of(const ComponentGrid& grid) {
  if (grid.mapping->uniform()) return GridKind::box;
  return grid.mapping->orthogonal() ? GridKind::orthogonal : GridKind::skewed;
}

double squared_step(const Problem& problem) {
  return std::pow(problem.spec.wave_speed * problem.plan.dt, 2);
}

PatchInfo constants_of(const Share& share, const StoredPatch& patch) {
  const Problem& problem = share.problem;
  const LaplacianCoefficients c = mapped_coefficients(share.grid(patch), patch.nodes.lo);
  const Vec3 damping = box_damping_weights(problem, patch.grid);
  PatchInfo info{};
  info.volume = c.volume;
  for (int axis = 0; axis < 3; ++axis) info.stride[axis] = patch.strides()[axis];
  const Vec3 second = squared_step(problem) * c.second;
  info.set_weights(fourth_weight(problem, patch.grid), {second[0], second[1], second[2]},
                   {damping[0], damping[1], damping[2]});
  return info;
}

/// Full of zeros.
template <class Table>
Table swept_table(const std::string& label, int rows, int columns) {
  Table table(Kokkos::view_alloc(Kokkos::WithoutInitializing, label), rows, columns);
  ask_for_huge_pages(table);
  Kokkos::deep_copy(table, 0);
  return table;
}

template <class Table>
void tabulate(const Share& share, const StoredPatch& patch, const CoefficientColumns& columns,
              const Table& table) {
  const ComponentGrid& grid = share.grid(patch);
  const CoefficientRows row{grid.dimension};
  const double scale = squared_step(share.problem);
  const Viscosity viscosity(share.problem, patch.grid);
  const IndexSet nodes = columns.entries(grid, patch);
  const std::vector<Span>& spans = nodes.spans();
#pragma omp parallel for schedule(dynamic, 16) if (spans.size() > 64)
  for (auto span = spans.begin(); span < spans.end(); ++span) {
    for (Index3 node = span->first(); node[0] < span->end; ++node[0]) {
      const LaplacianCoefficients c = laplacian_coefficients(grid, columns.node(grid, node));
      const Vec3 damping = damping_weights(share.problem, patch.grid, c);
      const int column = columns.column(node);
      table(row.viscosity(), column) = viscosity.at(c);
      table(row.volume(), column) = c.mass();
      for (int k = 0; k < grid.dimension; ++k) {
        table(row.second(k), column) = scale * c.second[k];
        table(row.first(k), column) = scale * c.first[k];
        table(row.damping(k), column) = damping[k];
        for (int l = 0; l < k && !grid.mapping->orthogonal(); ++l) {
          table(row.cross(k, l), column) = scale * c.cross[k + l - 1];
        }
      }
    }
  }
}

StridedBox strided(const StoredPatch& patch, const IndexBox& box) {
  return {patch.slot(box.lo),
          {box.extent(0), box.extent(1), box.extent(2)},
          {patch.strides()[1], patch.strides()[2]}};
}

/// Parts of a box of about a megabyte each.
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

}  // namespace

DeviceGrid::DeviceGrid(const Problem& whole, int rank) : Share(whole, rank), medium_(*this) {
  std::vector<PatchInfo> constants;
  std::map<std::tuple<const void*, Index3, Index3, bool, double>, CoefficientColumns> shared;
  std::vector<std::size_t> tabulated;
  int columns = 0;
  bool skewed = false;
  for (const StoredPatch& patch : layout.patches()) {
    constants.push_back(constants_of(*this, patch));
    columns_.emplace_back();
    if (kind_of(grid(patch)) == GridKind::box) continue;
    skewed |= kind_of(grid(patch)) == GridKind::skewed;
    const auto [entry, fresh] =
        shared.try_emplace({operator_identity(grid(patch)), patch.nodes.lo, patch.nodes.hi,
                            problem.plan.implicit[patch.grid], problem.plan.cfl[patch.grid]},
                           grid(patch), patch, columns);
    if (fresh) {
      tabulated.push_back(constants.size() - 1);
      columns = entry->second.end();
    }
    columns_.back() = entry->second;
  }
  patches_ = upload("overwave::patches", constants);
  // Rows nine cache lines apart within a page fall into different cache sets.
  if (columns > 0) columns += (512 + 72 - columns % 512) % 512;
  const int rows = CoefficientRows{problem.overset.dimension}.count(skewed);
  table_ = swept_table<CoefficientTable<double>>("overwave::coefficients", rows, columns);
  const auto host = swept_table<Kokkos::View<double**, Kokkos::LayoutRight, Kokkos::HostSpace>>(
      "overwave::host_coefficients", rows, columns);
  for (const std::size_t n : tabulated) {
    tabulate(*this, layout.patches()[n], columns_[n], host);
  }
  Kokkos::deep_copy(table_, host);
  if (!single()) return;
  single_table_ =
      swept_table<CoefficientTable<float>>("overwave::single_coefficients", rows, columns);
  const auto rounded = Kokkos::create_mirror(single_table_);
  std::transform(host.data(), host.data() + host.size(), rounded.data(),
                 [](double value) { return static_cast<float>(value); });
  Kokkos::deep_copy(single_table_, rounded);
  if (problem.plan.blocks.empty()) table_ = {};
}

std::vector<Run> DeviceGrid::run_list(const Region& region) const {
  std::vector<Run> list;
  for (std::size_t n = 0; n < region.sets.size(); ++n) {
    const StoredPatch& patch = layout.patches()[n];
    // In 3D, strips of rows go through all their planes in turn, so that the planes that a stencil
    // reads stay in cache.
    const int strip = std::max(32, 16384 / patch.stored.extent(0));
    std::vector<Span> spans = region.sets[n].spans();
    std::stable_sort(spans.begin(), spans.end(), [&](const Span& a, const Span& b) {
      return (a.j - patch.stored.lo[1]) / strip < (b.j - patch.stored.lo[1]) / strip;
    });
    const bool curved = !spans.empty() && kind_of(grid(patch)) != GridKind::box;
    for (Span span : spans) {
      for (; span.length() > 0; span.begin += list.back().length) {
        const int slot = patch.slot(span.first());
        list.push_back({slot, columns_[n].piece(slot, span.length()), static_cast<int>(n),
                        curved ? columns_[n].first_column(slot, span.first()) - slot : 0});
      }
    }
  }
  return list;
}

Runs DeviceGrid::runs(const Region& region) const { return {run_list(region), patches_}; }

Runs DeviceGrid::rows(const Region& region) const {
  std::vector<Run> list = run_list(region);
  if (list.empty()) return {};
  const std::vector<PatchInfo> constants = download(patches_);
  std::vector<PatchInfo> rows;
  for (Run& run : list) {
    PatchInfo& row = rows.emplace_back(constants[run.patch]);
    const StoredPatch& patch = layout.patches()[run.patch];
    const int offset = run.start - patch.start;
    const Index3 first = medium_.first_columns(run.patch);
    row.lines[0] = first[0] + offset % row.stride[1] - run.start;
    row.lines[1] = first[1] + offset % row.stride[2] / row.stride[1];
    row.lines[2] = first[2] + offset / row.stride[2];
    run.patch = static_cast<int>(rows.size()) - 1;
  }
  return {list, upload("overwave::rows", rows)};
}

RunsByKind DeviceGrid::runs_by_kind(const Region& region) const {
  const auto of = [&](GridKind kind) {
    return runs(select(region, [&](int n) { return kind_of(problem.overset.grids[n]) == kind; }));
  };
  return {of(GridKind::box), of(GridKind::orthogonal), of(GridKind::skewed)};
}

void DeviceGrid::read(const AnyField& field, const StoredPatch& patch, const IndexBox& box,
                      double* values) const {
  if (box.empty()) return;
  const auto packed = uninitialised<double>("overwave::packed", box.size());
  with_values(field, [&](auto u) { pack_box(Space(), strided(patch, box), u, packed); });
  Kokkos::deep_copy(HostValues<double>(values, packed.size()), packed);
}

void DeviceGrid::write(const AnyField& field, const StoredPatch& patch, const IndexBox& box,
                       const double* values) const {
  if (box.empty()) return;
  const auto packed = uninitialised<double>("overwave::packed", box.size());
  Kokkos::deep_copy(packed, HostValues<const double>(values, packed.size()));
  with_values(field, [&](auto u) { unpack_box(Space(), strided(patch, box), packed, u); });
  wait_for(Space());
}

void DeviceGrid::fill(const PointValue& value, const std::string& origin, const AnyField& first,
                      const AnyField& second) const {
  const double largest = first.single() ? 1e30 : std::numeric_limits<double>::max();
  std::vector<double> real;
  std::vector<double> imaginary;
  for (std::size_t n = 0; n < shown.sets.size(); ++n) {
    const StoredPatch& patch = layout.patches()[n];
    for (const IndexBox& slab : slabs_of(patch.nodes, problem.overset.dimension)) {
      const IndexSet nodes = shown.sets[n].clipped(slab);
      const std::vector<Span>& spans = nodes.spans();
      real.assign(slab.size(), 0);
      imaginary.assign(slab.size(), 0);
#pragma omp parallel for schedule(dynamic) if (slab.size() > 2000)
      for (auto span = spans.begin(); span < spans.end(); ++span) {
        for (Index3 node = span->first(); node[0] < span->end; ++node[0]) {
          const std::complex<double> both = value(patch.grid, node);
          real[slab.offset(node)] = both.real();
          imaginary[slab.offset(node)] = both.imag();
        }
      }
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
