#include "geometry/outline/naca.hpp"

namespace overwave::curve {

Points naca_section(const std::string& digits) {
  const double camber = (digits[0] - '0') / 100.0;
  const double crest = (digits[1] - '0') / 10.0;
  const double thickness = std::stoi(digits.substr(2)) / 100.0;

  constexpr int points_per_surface = 200;
  Points points;
  for (int k = 0; k <= 2 * points_per_surface; ++k) {
    const double x = (1 + std::cos(pi * k / points_per_surface)) / 2;
    const double half =
        5 * thickness *
        (0.2969 * std::sqrt(x) - x * (0.1260 + x * (0.3516 - x * (0.2843 - x * 0.1036))));
    // The camber line is two parabolas that meet at the crest.
    const double span = x < crest ? crest : 1 - crest;
    const double from_crest = (x - crest) / span;
    const Point on_camber(x, camber * (1 - from_crest * from_crest));
    const Point normal(2 * camber * from_crest / span, 1);
    points.push_back(on_camber +
                     (k < points_per_surface ? half : -half) * normal / std::abs(normal));
  }
  return points;
}

}  // namespace overwave::curve
