#include "geometry/curve/ring.hpp"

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

/// The fourth power of the lines needed for a unit of xi or eta, so that neighbouring cells differ
/// little in size and direction. Powers combine the demands without the kinks of a maximum.
double bend_demand(const MapJet& jet) {
  constexpr double change_per_cell = 0.25;
  const Point first = jet[2] / jet[1];
  const Point second = jet[3] / jet[1] - first * first;
  return (std::norm(first) * std::norm(first) + std::norm(second) / 4) /
         std::pow(change_per_cell, 4);
}

double size_demand(const MapJet& jet, double spacing) {
  return std::pow(std::norm(jet[1]) / (spacing * spacing), 2);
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

Clearance clearance(const Row& row, const Polyline& wall) {
  Clearance least;
  for (int k = 0; k < count(row.jets); ++k) {
    const double distance = wall.distance(row.jets[k][0]);
    if (distance < least.distance) least = {distance, k};
  }
  return least;
}

Survey survey(const Wall& wall, const Polyline& boundary, const BandMap& map, double spacing,
              double width, double fineness) {
  const double coarse = spacing / fineness;
  const std::vector<double> xi(map.sample_xi().begin(),
                               map.sample_xi().begin() + count(wall.points));
  const Row first = wall_row(wall, map, xi);
  double first_cell = coarse / first.largest_stretch();
  for (const MapJet& jet : first.jets) {
    first_cell = std::min(first_cell, std::pow(bend_demand(jet), -0.25));
  }

  Row row = first;
  Clearance reached{0, 0};
  const auto march_to = [&](double distance) {
    while (reached.distance < 0.995 * distance) {
      const double step =
          std::min({first_cell + 0.6 * row.eta, coarse / row.largest_stretch(),
                    1.01 * (distance - reached.distance) / std::abs(row.jets[reached.column][1])});
      if (row.eta + step > map.max_eta()) {
        throw GridFailure{too_narrow, wall.points[reached.column]};
      }
      row = next_row(row, row.eta + step, map, xi);
      const Clearance next = clearance(row, boundary);
      if (next.distance <= reached.distance + 1e-4 * spacing * step / row.eta) {
        throw GridFailure{too_narrow, wall.points[next.column]};
      }
      reached = next;
    }
  };
  march_to(width);
  const auto longest_step = [&] { return 1.2 * spacing / row.largest_stretch(); };
  Survey found{{xi, {}, wall.closed}, {}, row.eta, longest_step()};
  if (fineness < 1) march_to(reach_cells * coarse);

  for (int k = 0; k < count(xi); ++k) {
    const double size = (size_demand(first.jets[k], coarse) + size_demand(row.jets[k], coarse)) / 2;
    found.along.size.push_back(fineness * std::pow(size + bend_demand(first.jets[k]), -0.25));
  }
  limit_growth(found.along, 0.2 * fineness);
  found.across.length = row.eta;
  found.across.spacing = longest_step();
  found.across.wall_spacing = fineness * first_cell;
  found.across.walls = {true, false};
  return found;
}

}  // namespace overwave::curve
