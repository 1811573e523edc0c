// This rank's patches on the device, and the way from a problem's dimension, order, precision and
// grids to the template parameters of kernels.
#pragma once

#include <array>
#include <complex>
#include <functional>
#include <string>
#include <type_traits>
#include <vector>

#include "discrete/band.hpp"
#include "discrete/device/coefficient_tables.hpp"

namespace overwave {

/// Calls f(dimension, order, real). The first two are compile-time constants, and `real` has the
/// type of the field's values.
template <class F>
void dispatch(int dimension, int order, const AnyField& field, const F& f) {
  const auto with = [&](auto d) {
    with_order(order, [&](auto p) { field.single() ? f(d, p, float{}) : f(d, p, double{}); });
  };
  if (dimension == 1) with(Constant<1>());
  if (dimension == 2) with(Constant<2>());
  if (dimension == 3) with(Constant<3>());
}

/// Parts of a box of about a megabyte each, for copies between the host and the device.
std::vector<IndexBox> slabs_of(const IndexBox& box, int dimension);

/// The rows that a CPU takes through all their planes in turn, so that a stencil's stay in cache.
int strip_rows(const StoredPatch& patch);

/// A set of nodes, parted by the kernel that each needs.
struct NodesByKind {
  IterationSpace box, orthogonal, skewed;

  ListsByKind lists() const { return {box.list(), orthogonal.list(), skewed.list()}; }
};

/// This rank's patches on the device: their constants and coefficients, and the sets of their nodes
/// that kernels sweep. All kernels on them are launched in `space`.
class DeviceGrid : public Subdomain {
 public:
  DeviceGrid(const Space& instance, const Discretisation& whole, int rank);

  /// For kernels whose arrays are all stored as the time levels are.
  IterationSpace nodes(const Region& region) const { return nodes(region, levels, levels); }

  /// For kernels that read arrays stored in `in`, and write one stored in `out`. With `copies`,
  /// they also write the copies that the windows of `out` have in their halos.
  IterationSpace nodes(const Region& region, const Band& in, const Band& out,
                       bool copies = false) const {
    return nodes(region, in, out, copies, false);
  }
  /// The same for kernels that read `EdgeArrays`, on any kind of grid.
  IterationSpace edge_nodes(const Region& region, const Band& in, const Band& out) const {
    return nodes(region, in, out, false, true);
  }

  /// A region of the time levels with the extra unknowns of bodies, for kernels that read no
  /// neighbour and no coefficient.
  IterationSpace nodes_and_extras(const Region& region) const;

  NodesByKind nodes_by_kind(const Region& region, const Band& in, const Band& out) const;

  /// As the free `dispatch`, at the problem's dimension and order.
  template <class F>
  void dispatch(const AnyField& field, const F& f) const {
    overwave::dispatch(discrete.overset.dimension, discrete.overset.order, field, f);
  }

  /// Copies part of a patch between a time level and the host, axis 0 fastest.
  void read(const AnyField& field, const StoredPatch& patch, const IndexBox& box,
            double* values) const;
  void write(const AnyField& field, const StoredPatch& patch, const IndexBox& box,
             const double* values) const;

  /// Sets `first` and `second` at the shown points to the parts of `value`, which is called from
  /// many threads. Throws InputError, naming `origin`, where it is not finite. Not collective.
  using PointValue = std::function<std::complex<double>(int grid, const Index3& node)>;
  void fill(const PointValue& value, const std::string& origin, const AnyField& first,
            const AnyField& second = {}) const;

  /// At least this many finite values, which its other users overwrite.
  AnyField workspace(std::size_t size, bool single) const;

  const Space space;
  const Band levels;  ///< where the time levels keep their nodes
  const CoefficientTables tables;

 private:
  IterationSpace nodes(const Region& region, const Band& in, const Band& out, bool copies,
                       bool edges) const;
  void add_blocks(std::size_t patch, const IndexSet& set, const StoredPatch& in,
                  const StoredPatch& out, bool edges, std::vector<Block>& blocks) const;

  /// Room on the device for values on their way to or from the host.
  Field staging(std::size_t size) const;

  Array<PatchInfo> patches_;
  mutable Array<double> staging_;
  mutable std::array<AnyField, 2> workspaces_;  ///< of doubles and of floats
};

}  // namespace overwave
