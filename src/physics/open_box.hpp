#pragma once

#include <optional>

#include "physics/problem.hpp"

namespace overwave {

/// A box with absorbing sides, as the case states it: without its layers.
struct OpenBox {
  BoxSpec shape;
  int dimension = 2;
  std::array<bool, 6> absorbs{};  ///< by side: xmin, xmax, ymin, ...

  bool all_round() const;

  /// The point at these fractions of the way along each edge.
  Vec3 at(const Vec3& fractions) const;
  Vec3 edge(int axis) const { return at(Vec3(axis == 0, axis == 1, axis == 2)) - at({}); }
};

/// The first such box; none if the domain is closed.
std::optional<OpenBox> open_box(const Problem& problem);

}  // namespace overwave
