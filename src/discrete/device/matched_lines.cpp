// The factors and the launches of the matched layers.
#include "discrete/device/matched_layers.hpp"

#include <cmath>
#include <complex>

#include "discrete/layer_stretches.hpp"
#include "kernels/layers/matched.hpp"

namespace overwave {
namespace {

using Complex = std::complex<double>;

template <class Number>
Number as_number(Complex z) {
  if constexpr (std::is_floating_point_v<Number>) {
    return static_cast<Number>(z.real());
  } else {
    return {z.real(), z.imag()};
  }
}

/// The trapezoid rule turns sigma / (alpha + d/dt) into b + b (1 + r) / (z - r), where z moves a
/// step on. For a harmonic wave z is a number, and the second part is known at once too.
template <class Number>
void add_factors(const std::vector<Stretch>& stretches, double step, double theta,
                 std::vector<CellFactors<Number>>& factors) {
  Complex diagonal = 0.5, coupling = 0, pivot = 1;  // of the cell behind
  for (const auto& [kappa, sigma, alpha] : stretches) {
    const double r = (2 - alpha * step) / (2 + alpha * step), b = sigma * step / (2 + alpha * step);
    const Complex gain = b * (1 + r) / (theta == 0 ? 1 : std::polar(1.0, theta) - r);
    const Complex s = kappa + b + (theta == 0 ? 0 : gain);
    const Complex lower = coupling / pivot;
    pivot = diagonal + (s + 1.0 / s) / 4.0 - lower * coupling;
    diagonal = (s + 1.0 / s) / 4.0;
    coupling = (s - 1.0 / s) / 4.0;
    const auto number = as_number<Number>;
    factors.push_back({number(1.0 / s), number(lower), number(coupling / pivot),
                       number(1.0 / pivot), number(theta == 0 ? r : 0), number(gain / 4.0),
                       number(gain), number(gain / (4.0 * s))});
  }
}

}  // namespace

template <class Number>
Array<CellFactors<Number>> MatchedLayers::factors(double theta) const {
  std::vector<CellFactors<Number>> all;
  for (const Side& side : on_host_) {
    const int cells = side.nodes.extent(side.face / 2) - grid_.discrete.overset.order / 2;
    add_factors(layer_stretches(cells, grid_.discrete.problem.scheme.precision), side.cells_a_step,
                theta, all);
  }
  return upload("overwave::layer_factors", all);
}

void MatchedLayers::set_factors() {
  if (grid_.single()) floats_ = factors<float>();
  if (!grid_.single()) doubles_ = factors<double>();
}

template <class Real, class Run>
void MatchedLayers::for_each_axis(const Run& run) const {
  const Input<Real> speed = grid_.tables.medium(Real{}).squared_speed;
  for (int axis = 2; axis >= 0; --axis) {
    const LayerArrays<Real> arrays{sides_.data(), groups_[axis].data(),
                                   speed.size() == 0 ? nullptr : speed.data(),
                                   memories_.as<Real>().data(), grid_.tables.edges(Real{})};
    const std::size_t calls = groups_[axis].size() * (lines_in_group<Real> / lines_at_once<Real>);
    with_order(grid_.discrete.overset.order, [&](auto order) {
      axis == 0 ? run(order, std::true_type(), arrays, calls)
                : run(order, std::false_type(), arrays, calls);
    });
  }
}

void MatchedLayers::subtract_from(const AnyField& previous) const {
  const auto with = [&](auto real, const auto& cells) {
    using Real = decltype(real);
    for_each_axis<Real>([&](auto order, auto along_rows, const auto& arrays, std::size_t calls) {
      for_each_index("overwave::absorb", grid_.space, calls,
                     AbsorbOnLines<order(), along_rows(), Real>{
                         arrays, cells.data(), current_.as(real).data(), previous.as(real).data(),
                         edges_.as(real).data()});
    });
  };
  previous.single() ? with(float{}, floats_) : with(double{}, doubles_);
}

void MatchedLayers::recall(const TimeLevels& u, double theta) {
  if (theta != theta_) harmonic_ = factors<Pair<double>>(theta_ = theta);
  for_each_axis<double>([&](auto order, auto along_rows, const auto& arrays, std::size_t calls) {
    for_each_index(
        "overwave::recall_layers", grid_.space, calls,
        RecallOnLines<order(), along_rows()>{
            arrays, harmonic_.data(), u.current.as<double>().data(), u.previous.as<double>().data(),
            edges_.as<double>().data(), std::cos(theta), std::sin(theta)});
  });
}

}  // namespace overwave
