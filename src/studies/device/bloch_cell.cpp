#include "studies/device/bloch_cell.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "discrete/sources/source_weights.hpp"
#include "physics/incident_wave.hpp"

namespace overwave {
namespace {

constexpr int zone_count = 27, middle_zone = 13;

int third_of(int zone, int axis) { return zone / std::array{1, 3, 9}.at(axis) % 3; }

}  // namespace

BlochCell::BlochCell(const DeviceGrid& grid)
    : grid_(grid),
      phases_(bloch_phases(grid.discrete.problem)),
      places_(grid.layout.size(), Vec3(NAN, NAN, NAN)) {
  const Discretisation& discrete = grid.discrete;
  const OpenBox box = open_box(discrete.problem).value();
  min_ = box.shape.min;
  max_ = box.shape.max;
  for (std::size_t n = 0; n < grid.shown.sets.size(); ++n) {
    const StoredPatch& patch = grid.layout.patches()[n];
    for_each_node(grid.shown.sets[n], [&](const Index3& node) {
      places_[patch.slot(node)] = grid.grid(patch).position(node);
    });
  }
  int slot = grid.layout.extras().empty()
                 ? 0
                 : grid.layout.extra_row().slot(grid.layout.extra_row().nodes.lo);
  for (const auto& [number, extra] : grid.layout.extras())
    places_[slot++] = discrete.grids[number].position(discrete.overset.masks[number].extras[extra]);
  std::vector<int> zones(places_.size());
  std::transform(places_.begin(), places_.end(), zones.begin(),
                 [&](const Vec3& x) { return zone_of(x); });
  zones_ = upload("overwave::bloch_zones", zones);
  std::vector<double> ramp(places_.size());
  for (std::size_t n = 0; n < ramp.size(); ++n) {
    for (int axis = 0; axis < 3 && !std::isnan(places_[n][0]); ++axis)
      ramp[n] += phases_[axis] == 0 ? 0 : phases_[axis] * share_along(places_[n], axis);
  }
  ramp_ = upload("overwave::bloch_ramp", ramp);
  factors_ = zero_array("overwave::bloch_factors", std::size_t{2} * zone_count);
  for (Array<double>* array : {&part_, &image_, &sum_})
    *array = zero_array("overwave::bloch_parts", 2 * zones.size());
}

double BlochCell::share_along(const Vec3& x, int axis) const {
  return (x[axis] - min_[axis]) / (max_[axis] - min_[axis]);
}

int BlochCell::zone_of(const Vec3& x) const {
  int zone = 0;
  for (int axis = 2; axis >= 0; --axis) {
    const double share = phases_[axis] == 0 ? 0.5 : share_along(x, axis);
    zone = 3 * zone + (share < 1 / 3.0 ? 0 : share > 2 / 3.0 ? 2 : 1);
  }
  return zone;
}

std::complex<double> BlochCell::phase_between(int from, int to) const {
  double phase = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const int seams = (third_of(to, axis) - third_of(from, axis)) / 2;
    phase += seams * phases_[axis];
  }
  return std::polar(1.0, phase);
}

FieldPair<double> BlochCell::parts_of(Field u) const {
  return {slice(u, 0, places_.size()), slice(u, places_.size(), places_.size())};
}

void BlochCell::scale(const std::function<std::complex<double>(int)>& factor,
                      FieldPair<const double> u, double keep, FieldPair<double> result) const {
  std::vector<double> factors;
  for (int zone = 0; zone < zone_count; ++zone)
    factors.insert(factors.end(), {factor(zone).real(), factor(zone).imag()});
  Kokkos::deep_copy(factors_, HostValues<double>(factors.data(), factors.size()));
  scale_by_zone(grid_.space, zones_, factors_, u, keep, result);
}

void BlochCell::check_reach(const Map& periodic, const Communicator& world) const {
  const std::size_t slots = places_.size();
  for (int axis = 0; axis < 3; ++axis) {
    if (phases_[axis] == 0) continue;
    const double cell = bulk_cell(grid_.discrete) / (max_[axis] - min_[axis]);
    // The last line of the first third must not be felt in the last third.
    std::vector<double> probe(2 * slots);
    for (std::size_t n = 0; n < slots; ++n) {
      const double share = share_along(places_[n], axis);
      if (share < 1 / 3.0 && share > 1 / 3.0 - 1.01 * cell)
        probe[n] = 2 + std::sin(static_cast<double>(n));
    }
    Kokkos::deep_copy(part_, HostValues<double>(probe.data(), probe.size()));
    periodic(part_, image_);
    probe = download(image_);
    double felt = 0;
    for (std::size_t n = 0; n < slots; ++n) {
      if (share_along(places_[n], axis) > 2 / 3.0) felt = std::max(felt, std::abs(probe[n]));
    }
    if (world.max(felt) < 1e-12) continue;
    throw InputError(
        grid_.discrete.problem.incident->origin,
        fmt::format("the period along {} has too few cells for a wave that comes in at a slant",
                    "xyz"[axis]),
        "Lower domain.spacing, or make the box two periods long.");
  }
}

ConstField BlochCell::correction(const Map& periodic, ConstField u) const {
  const std::size_t slots = places_.size();
  const FieldPair<double> image = parts_of(image_);
  Kokkos::deep_copy(grid_.space, sum_, 0);
  for (int from = 0; from < zone_count; ++from) {
    bool is_used = from != middle_zone;
    for (int axis = 0; axis < 3; ++axis)
      is_used = is_used && (phases_[axis] != 0 || third_of(from, axis) == 1);
    if (!is_used) continue;
    scale([&](int zone) { return zone == from ? 1.0 : 0.0; },
          {slice(u, 0, slots), slice(u, slots, slots)}, 0, parts_of(part_));
    periodic(part_, image_);
    scale([&](int to) { return phase_between(from, to) - 1.0; }, {image.first, image.second}, 1,
          parts_of(sum_));
  }
  return sum_;
}

void BlochCell::turn(int way, FieldPair<const double> u, double keep,
                     FieldPair<double> result) const {
  turn_by_phases(grid_.space, ramp_, way, u, keep, result);
}

void BlochCell::unwrap_round(int zone, FieldPair<double> u) const {
  scale([&](int from) { return phase_between(from, zone); }, {u.first, u.second}, 0, u);
}

}  // namespace overwave
