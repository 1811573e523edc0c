#include "geometry/curve/ring_row.hpp"

#include <algorithm>

namespace overwave::curve {
namespace {

/// All but the positions, from F' = exp g.
Row derivatives(double eta, const BandMap& map, const std::vector<double>& xi) {
  Row row{eta, {}};
  for (const BandMap::Logarithm& g : map.logarithms(eta, xi)) {
    const Point first = std::exp(g[0]);
    row.jets.push_back({Point(), first, first * g[1], first * (g[2] + g[1] * g[1])});
  }
  return row;
}

}  // namespace

Points Row::positions() const {
  Points points;
  for (const MapJet& jet : jets) points.push_back(jet[0]);
  return points;
}

double Row::largest_stretch() const {
  double largest = 0;
  for (const MapJet& jet : jets) largest = std::max(largest, std::norm(jet[1]));
  return std::sqrt(largest);
}

Row wall_row(const Wall& wall, const BandMap& map, const std::vector<double>& xi) {
  Row row = derivatives(0, map, xi);
  const std::vector<double> t = map.parameters(xi);
  for (int k = 0; k < count(xi); ++k) row.jets[k][0] = wall.position(t[k]);
  return row;
}

Row next_row(const Row& from, double eta, const BandMap& map, const std::vector<double>& xi) {
  Row row = derivatives(eta, map, xi);
  const Point step(0, eta - from.eta);
  for (int k = 0; k < count(xi); ++k) {
    // The two-point Hermite rule, of sixth order.
    const MapJet& a = from.jets[k];
    MapJet& b = row.jets[k];
    b[0] = a[0] + step * ((a[1] + b[1]) / 2.0 +
                          step * ((a[2] - b[2]) / 10.0 + step * (a[3] + b[3]) / 120.0));
  }
  return row;
}

}  // namespace overwave::curve
