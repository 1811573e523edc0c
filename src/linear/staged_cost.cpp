#include "linear/staged_cost.hpp"

#include <algorithm>
#include <cmath>

#include "linear/dissection.hpp"
#include "linear/staged_plan.hpp"

namespace overwave {
namespace {

/// The weights that a dissection stores for each point.
double dissected_fill(int dimension, int order, double points) {
  const double reach = order / 2.0;
  const double halvings = std::log2(std::max(points / Dissection::leaf_size, 1.0));
  const double fill = dimension == 1   ? 10 * reach
                      : dimension == 2 ? 10 * std::pow(reach, 1.7) * halvings
                                       : 38 * reach * reach * std::cbrt(points);
  return std::min(points, 0.7 * Dissection::leaf_size + fill);
}

/// The height of the highest front. Cuts are planes that are as thick as the stencil reaches.
int dissected_height(int dimension, int order, double points) {
  int height = 0;
  for (; points > Dissection::leaf_size; ++height) {
    const double cut = order / 2.0 * std::pow(points, 1 - 1.0 / dimension);
    points = cut < Dissection::short_cut ? (points - cut) / 4 : (points - cut) / 2;
  }
  return height;
}

}  // namespace

bool inverts_whole(const std::vector<FamilySize>& families) {
  // A GPU multiplies a weight by about this many copies in the time that it takes to read it.
  constexpr double copies_a_read = 8;
  constexpr double most_bytes = 256e6;
  double bytes = 0;
  for (const FamilySize& family : families) {
    if (family.points > most_inverted_points) return false;
    bytes +=
        sizeof(double) * std::pow(family.points, 2) * std::max(1.0, family.copies / copies_a_read);
  }
  return bytes <= most_bytes;
}

StagedCost staged_cost(int stages, double unknowns, double weights, double sources, double tiles,
                       double multiplications) {
  // An unknown has a number, a scale, a right side and a solution.
  const double bytes = (sizeof(int) + 3 * sizeof(double)) * unknowns + sizeof(double) * weights +
                       sizeof(int) * sources + sizeof(ProductTile) * tiles;
  // The caller's side of each is read as well, and then written.
  return {stages, bytes, bytes + 2 * sizeof(double) * unknowns, multiplications};
}

StagedCost estimate_staged_solve(int dimension, int order,
                                 const std::vector<FamilySize>& families) {
  const bool whole = inverts_whole(families);
  int stages = 0;
  double unknowns = 0, weights = 0, tiles = 0, multiplications = 0;
  for (const FamilySize& family : families) {
    const auto points = static_cast<double>(family.points);
    const double own = points * (whole ? points : dissected_fill(dimension, order, points));
    const int height = whole ? 0 : dissected_height(dimension, order, points);
    int batches = 0;
    for (int left = family.copies; left > 0; left -= batch_width(left)) ++batches;
    stages = std::max(stages, 2 + 2 * height);
    unknowns += points * family.copies;
    weights += own;
    tiles += (whole ? 1 : 1.5) * std::ceil(points / ProductTile::most_rows) * batches;
    multiplications += own * family.copies;
  }
  return staged_cost(stages, unknowns, weights, whole ? 0 : weights / ProductTile::most_rows, tiles,
                     multiplications);
}

}  // namespace overwave
