// The divergence theorem along x turns a volume's moments into those of its walls and of its open
// face at x = 1. Along y it turns that face's into those of its edges, and along z the rest into
// points. So no polyhedron is built.
#include "overset/bodies/moments.hpp"

#include <algorithm>
#include <cmath>

namespace overwave {
namespace {

/// An integral along an axis takes one more power.
constexpr int wide_powers = all_powers + 1;

constexpr Vec3 cell_middle{0.5, 0.5, 0.5};

/// The integral of x^power from the low side of the cell.
double integral_to(int power, double x) {
  return (std::pow(x, power + 1) - std::pow(-0.5, power + 1)) / (power + 1);
}

/// The Taylor coefficients of the product of 1 / (1 - corner . t) over a simplex's corners. But for
/// factorials, they are the means of the monomials over it (Baldoni et al., Math. Comp. 80, 2011).
class SimplexSeries {
 public:
  explicit SimplexSeries(int layers) : layers_(layers) {}

  void expand(std::initializer_list<Vec3> corners) {
    std::fill_n(&terms_[0][0][0], (layers_ + 1) * (wide_powers + 1) * wide_powers, 0.0);
    terms_[1][1][0] = 1;
    for (const Vec3& corner : corners) {
      const Vec3 x = corner - cell_middle;
      for (int k = 1; k <= layers_; ++k) {
        for (int j = 1; j <= wide_powers; ++j) {
          double* row = terms_[k][j];
          for (int i = 0; i < wide_powers; ++i)
            row[i] += x[1] * terms_[k][j - 1][i] + x[2] * terms_[k - 1][j][i];
          for (int i = 1; i < wide_powers; ++i) row[i] += x[0] * row[i - 1];
        }
      }
    }
  }

  void add_to(Moments& sums, double weight) const {
    double* sum = sums.values.data();
    for (int k = 1; k <= std::min(layers_, sums.layers()); ++k) {
      for (int j = 1; j <= sums.powers; ++j, sum += sums.powers) {
        for (int i = 0; i < sums.powers; ++i) sum[i] += weight * terms_[k][j][i];
      }
    }
  }

  /// Turns sums of such series into moments.
  static void apply_factorials(Moments& sums, int corners) {
    static const auto factorials = [] {
      std::array<double, std::size_t{3} * wide_powers> all{1};
      for (std::size_t n = 1; n < all.size(); ++n) all[n] = all[n - 1] * static_cast<double>(n);
      return all;
    }();
    for_each_node(sums.range(), [&](const Index3& n) {
      sums(n) *= factorials[n[0]] * factorials[n[1]] * factorials[n[2]] * factorials[corners - 1] /
                 factorials[n[0] + n[1] + n[2] + corners - 1];
    });
  }

 private:
  int layers_;
  double terms_[wide_powers][wide_powers + 1]
               [wide_powers];  ///< the first row and the first layer stay zero
};

/// Data and normals are taken to be smooth over detailed walls, so those are parted at their
/// corners.
WallMoments& part_for(const WallFacet& facet, int dimension, const std::vector<bool>& detailed,
                      std::vector<WallMoments>& walls) {
  const bool in_detail = detailed[facet.wall.boundary];
  for (WallMoments& known : walls) {
    const Vec3 normal{known.flux[0].total(), known.flux[1].total(), known.flux[2].total()};
    if (known.wall.boundary == facet.wall.boundary &&
        (!in_detail || dot(normal, facet.normal) >= 0.9 * norm(normal)))
      return known;
  }
  const Moments zero(dimension, in_detail ? all_powers : 3);
  return walls.emplace_back(WallMoments{facet.wall, facet.body, zero, {zero, zero, zero}});
}

/// From the moments of a region's boundary times its normal along an axis, the integral of a
/// monomial over the region, but for the boundary's part on the cell's high side.
double from_boundary(const Moments& flux, const Index3& n, int axis) {
  static const auto at_low_side = [] {
    std::array<double, wide_powers> all{};
    for (int power = 0; power < wide_powers; ++power) all[power] = integral_to(power, 0);
    return all;
  }();
  return flux(shifted(n, axis, 1)) / (n[axis] + 1) +
         at_low_side[n[axis]] * flux(shifted(n, axis, -n[axis]));
}

}  // namespace

Moments Moments::whole(int dimension) {
  Moments moments(dimension, all_powers);
  for_each_node(moments.range(), [&](const Index3& n) {
    moments(n) = integral_to(n[0], 0.5) * integral_to(n[1], 0.5) * integral_to(n[2], 0.5);
  });
  return moments;
}

PieceMoments integrate_piece(const std::vector<const Fragment*>& fragments, bool has_corner,
                             const Solid& solid, const std::vector<bool>& detailed) {
  static const Moments line = Moments::whole(2);  // its first row is along one axis
  const int dimension = solid.dimension();
  PieceMoments piece{Moments(dimension, all_powers), {}};
  const int layers = piece.volume.layers();
  SimplexSeries series(layers);
  Moments wall_flux(dimension, wide_powers), edge_flux(dimension, wide_powers);
  std::array<double, all_powers> on_edge{};
  for (int k = 0; has_corner && k < layers; ++k) on_edge[k] = line({k, 0, 0});
  for (const Fragment* fragment : fragments) {
    WallMoments& wall = part_for(*fragment->facet, dimension, detailed, piece.walls);
    const std::vector<Vec3>& p = fragment->corners;
    for (std::size_t n = 2; n < p.size(); ++n) {
      series.expand({p[0], p[n - 1], p[n]});
      Vec3 area = 0.5 * doubled_area({p[0], p[n - 1], p[n]});
      series.add_to(wall_flux, area[0]);
      for (int k = 0; k < 3; ++k) area[k] *= solid.fineness()[k];
      series.add_to(wall.area, norm(area));
      for (int k = 0; k < dimension; ++k) series.add_to(wall.flux[k], area[k]);
    }
    // The open face runs along these edges the other way.
    for_each_edge_in_face(*fragment, 0, 1, [&](const Vec3& from, const Vec3& to) {
      series.expand({from, to});
      series.add_to(edge_flux, from[2] - to[2]);
      for (int k = 0; k < layers; ++k) {
        on_edge[k] += (to[1] == 1 ? integral_to(k, to[2] - 0.5) : 0) -
                      (from[1] == 1 ? integral_to(k, from[2] - 0.5) : 0);
      }
    });
  }
  SimplexSeries::apply_factorials(wall_flux, 3);
  SimplexSeries::apply_factorials(edge_flux, 2);
  for (WallMoments& wall : piece.walls) {
    SimplexSeries::apply_factorials(wall.area, 3);
    for (Moments& flux : wall.flux) SimplexSeries::apply_factorials(flux, 3);
  }
  for_each_node(piece.volume.range(), [&](const Index3& n) {
    const double on_face =
        from_boundary(edge_flux, {0, n[1], n[2]}, 1) + line({n[1], 0, 0}) * on_edge[n[2]];
    piece.volume(n) = from_boundary(wall_flux, n, 0) + line({n[0], 0, 0}) * on_face;
  });
  return piece;
}

}  // namespace overwave
