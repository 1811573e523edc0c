#include "geometry/mapping.hpp"

namespace overwave {

std::array<Frame, 3> Mapping::second_derivatives(const Vec3& index, int dimension) const {
  // A power of two, so that index +- step is exact at nodes.
  constexpr double step = 1.0 / 8192;
  std::array<Frame, 3> second{};
  for (int k = 0; k < dimension; ++k) {
    Vec3 shift;
    shift[k] = step;
    const Frame ahead = tangents(index + shift);
    const Frame behind = tangents(index - shift);
    for (int l = 0; l < dimension; ++l) second[k][l] = (0.5 / step) * (ahead[l] - behind[l]);
  }
  return second;
}

}  // namespace overwave
