#include "geometry/plot3d/block.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "geometry/grid_draft.hpp"

namespace overwave {

std::string Block::side_name(int axis, int end) const {
  return letters[axis] + std::string(end == 0 ? "min" : "max");
}

std::string Block::index_name(const Vec3& index) const {
  std::vector<long> values(table.dimension);
  for (int axis = 0; axis < table.dimension; ++axis) {
    values[axis] = std::lround(index[axis] / parts[axis]) + 1;
  }
  return fmt::format("({}) = ({})", fmt::join(letters, ", "), fmt::join(values, ", "));
}

InputError Block::error(const std::string& cause, const std::string& remedy) const {
  return grid_error(spec, fmt::format("{}: {}", title, cause), remedy);
}

}  // namespace overwave
