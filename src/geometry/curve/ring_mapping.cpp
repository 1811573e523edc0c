#include "geometry/curve/ring_mapping.hpp"

#include <algorithm>
#include <utility>

namespace overwave::curve {

RingMapping::RingMapping(RingTable table, const IndexBox& nodes)
    : table_(std::move(table)), inverse_(*this, 2, nodes, {table_.periodic, false, false}) {}

RingMapping::Place RingMapping::place_of(const Vec3& index) const {
  const Lines& along = table_.along;
  double line = table_.origin + table_.sense * index[0];
  if (table_.periodic) line -= along.last() * std::floor(line / along.last());
  const auto cell = [](double at, int first, int last) {
    return at > first ? static_cast<int>(std::floor(std::min(at, last - 1.0))) : first;
  };
  Place place{along.at(line), table_.across.jet(index[1]), cell(line, along.first(), along.last()),
              cell(index[1] - table_.first_row, 0, count(table_.rows) - 1)};
  place.xi[1] *= table_.sense;
  return place;
}

Point RingMapping::derivative(const Place& place, int order) const {
  const Lines& along = table_.along;
  const auto share = [](double x, double low, double high) {
    return std::clamp((x - low) / (high - low), 0.0, 1.0);
  };
  const double right = share(place.xi[0], along[place.column], along[place.column + 1]);
  const double up =
      share(place.eta.value, table_.rows[place.row].eta, table_.rows[place.row + 1].eta);

  // Blending Taylor series of degree n bilinearly is exact to degree n + 1 if the term of degree m
  // is weighted by 1 - m / (n + 1).
  const int degree_plus_one = 4 - order;
  Point sum;
  for (const int dj : {0, 1}) {
    for (const int di : {0, 1}) {
      const double weight = (di == 0 ? 1 - right : right) * (dj == 0 ? 1 - up : up);
      if (weight == 0) continue;
      const Row& row = table_.rows[place.row + dj];
      const MapJet& jet = row.jets[place.column + di - along.first()];
      const Point offset(place.xi[0] - along[place.column + di], place.eta.value - row.eta);
      Point series;
      for (int m = degree_plus_one - 1; m >= 0; --m) {
        series =
            series * offset * (1.0 / (m + 1)) + jet[order + m] * (1 - 1.0 * m / degree_plus_one);
      }
      sum += weight * series;
    }
  }
  return sum;
}

Vec3 RingMapping::position(const Vec3& index) const {
  return to_vector(derivative(place_of(index), 0));
}

Frame RingMapping::tangents(const Vec3& index) const {
  const Place place = place_of(index);
  const Point first = derivative(place, 1);
  return {to_vector(first * place.xi[1]), to_vector(first * Point(0, place.eta.first)), {0, 0, 1}};
}

std::array<Frame, 3> RingMapping::second_derivatives(const Vec3& index, int /*dimension*/) const {
  const Place place = place_of(index);
  const Point first = derivative(place, 1);
  const Point second = derivative(place, 2);
  const Point along(place.xi[1], 0);
  const Point across(0, place.eta.first);
  std::array<Frame, 3> found{};
  found[0][0] = to_vector(second * along * along + first * place.xi[2]);
  found[0][1] = found[1][0] = to_vector(second * along * across);
  found[1][1] = to_vector(second * across * across + first * Point(0, place.eta.second));
  return found;
}

}  // namespace overwave::curve
