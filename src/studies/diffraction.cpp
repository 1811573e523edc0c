#include "studies/diffraction.hpp"

#include <algorithm>

#include "geometry/absorbing_layer.hpp"
#include "physics/incident_wave.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {

std::vector<DiffractionOrder> diffraction_orders(const Discretisation& discrete,
                                                 const Stepper& stepper, WaveHoltz& solver) {
  const Problem& problem = discrete.problem;
  const std::optional<OpenBox> box = open_box(problem);
  if (!problem.incident || box->shape.rotate != 0) return {};
  const IncidentWave& wave = *problem.incident;
  std::vector<int> along;
  int across = 0;
  for (int axis = 0; axis < box->dimension; ++axis)
    box->shape.periodic[axis] ? along.push_back(axis) : void(across = axis);
  const int entry = wave.direction[across] > 0 ? 0 : 1;
  if (along.empty() || static_cast<int>(along.size()) + 1 != box->dimension ||
      wave.direction[across] == 0 || !box->absorbs[2 * across + entry])
    return {};

  const DiscreteGrid& grid =
      *std::find_if(discrete.grids.begin(), discrete.grids.end(),
                    [](const DiscreteGrid& each) { return bool(each.layer); });
  const double omega = problem.helmholtz->omega;
  IncidentWave plane = wave;
  plane.layered = nullptr;
  const Vec3 start = grid.position(stated_nodes(grid).face(across, entry).lo);
  const double incoming =
      omega / wave.speed * std::abs(wave.direction[across]) / problem.medium.density_at(start);
  std::vector<DiffractionOrder> orders;
  for (const int side : {entry, 1 - entry}) {
    if (!box->absorbs[2 * across + side]) continue;
    std::vector<Vec3> points;
    for_each_node(stated_nodes(grid).face(across, side),
                  [&](const Index3& node) { points.push_back(grid.position(node)); });
    const double speed = problem.medium.speed_at(points[0]),
                 density = problem.medium.density_at(points[0]);
    const auto is_even = [&](const Vec3& x) {
      return std::abs(problem.medium.speed_at(x) / speed - 1) +
                 std::abs(problem.medium.density_at(x) / density - 1) <
             1e-3;
    };
    if (!std::all_of(points.begin(), points.end(), is_even)) return {};
    std::vector<Complex> values = solver.values_at(points, stepper);
    for (std::size_t n = 0; n < points.size(); ++n)
      values[n] += wave.amplitude(points[n]) - (side == entry ? plane.amplitude(points[n]) : 0);
    IndexBox numbers{{}, {1, 1, 1}};
    for (std::size_t k = 0; k < along.size(); ++k) {
      numbers.hi[k] = (grid.nodes.extent(along[k]) + 1) / 2;
      numbers.lo[k] = 1 - numbers.hi[k];
    }
    for_each_node(numbers, [&](const Index3& number) {
      Vec3 tangential;
      for (std::size_t k = 0; k < along.size(); ++k)
        tangential[along[k]] = omega / wave.speed * wave.direction[along[k]] +
                               2 * pi * number[k] / norm(box->edge(along[k]));
      const double square = std::pow(omega / speed, 2) - dot(tangential, tangential);
      if (square <= 0) return;
      Complex mean = 0;
      for (std::size_t n = 0; n < points.size(); ++n)
        mean += values[n] * std::polar(1.0, -dot(tangential, points[n] - points[0]));
      mean /= static_cast<double>(points.size()) * plane.amplitude(start);
      orders.push_back({side == entry,
                        {number[0], number[1]},
                        mean,
                        std::norm(mean) * std::sqrt(square) / density / incoming});
    });
  }
  return orders;
}

}  // namespace overwave
