#include "discrete/device/whole_laplacian.hpp"

#include "discrete/self_adjoint/rows.hpp"

namespace overwave {
namespace {

/// The points that the self-adjoint stencil takes. A line has too few to need it.
Region beyond_closures(const Subdomain& local, const Region& points) {
  if (local.discrete.overset.dimension == 1) return local.nothing();
  return local.self_adjoint(points) & local.region([&](const StoredPatch& patch) {
    return IndexSet(intersection(patch.nodes, local.grid(patch).beyond_closures()));
  });
}

template <int Dim, int Order, class Real>
struct LaplacianTasks {
  BlockList paper, orthogonal, skewed;
  int closure_rows;
  RowSums<Real> closures;
  Coefficients<Real> table;

  template <GridKind Kind, bool SelfAdjoint>
  using Task = StencilTask<Dim, NativeShape, LaplacianSum<Dim, Order, Kind, SelfAdjoint, Real>>;

  template <class Visitor>
  KOKKOS_FORCEINLINE_FUNCTION void visit(Visitor& visitor) const {
    if constexpr (Dim > 1 && std::is_same_v<Real, double>)
      visitor(Task<GridKind::orthogonal, false>{paper, {table, closures.terms}});
    if constexpr (Dim > 1) {
      visitor(Task<GridKind::orthogonal, true>{orthogonal, {table, closures.terms}});
      visitor(Task<GridKind::skewed, true>{skewed, {table, closures.terms}});
    }
    visitor(IndexTask<RowSums<Real>>{closure_rows, closures});
  }
};

}  // namespace

WholeLaplacian::WholeLaplacian(const DeviceGrid& grid, const Region& points, const Band& in,
                               const Band& out)
    : grid_(grid) {
  if (points.size() == 0) return;
  const Region own = grid.self_adjoint(points), inside = beyond_closures(grid, points);
  paper_ = grid.nodes(points - own, in, out);
  inside_ = grid.nodes_by_kind(inside, in, out);
  closures_ = PointRows(grid, own - inside, in, out, [&](OperatorRows& rows, const Index3& node) {
    return grid.discrete.squared_step() * SelfAdjointRows(rows).laplacian(node);
  });
}

void WholeLaplacian::apply(const Shares& shares, const AnyField& u, const AnyField& result,
                           const AnyField& extra) const {
  grid_.dispatch(u, [&](auto dimension, auto order, auto real) {
    using Real = decltype(real);
    const LaplacianTerms<Real> terms{u.as(real).data(),
                                     (shares.extra == 0 ? result : extra).as(real).data(),
                                     result.as(real).data(),
                                     static_cast<Real>(shares.laplacian),
                                     static_cast<Real>(shares.own),
                                     static_cast<Real>(shares.extra),
                                     static_cast<Real>(shares.old)};
    launch_list("overwave::whole_laplacian", grid_.space,
                LaplacianTasks<dimension(), curved_order<order()>, Real>{
                    paper_.list(),
                    inside_.orthogonal.list(),
                    inside_.skewed.list(),
                    static_cast<int>(closures_.places.size()),
                    {closures_.rows.views(), closures_.places.data(), terms},
                    grid_.tables.curved(real)});
  });
}

}  // namespace overwave
