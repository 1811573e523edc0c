#pragma once

#include <tuple>
#include <vector>

#include "core/index_box.hpp"

namespace overwave {

/// What a wall's conditions take: its data g, and of a forcing f, B f or L f.
enum class WallPart { data, forcing, forcing_laplacian };

/// A value in one grid that others are made from: the field at a node, or wall data there.
struct Source {
  static constexpr int field = -1;

  Index3 node;
  int face = field;    ///< the side whose data this is
  int derivative = 0;  ///< 0, 1 or 2 for the data g, g_tt or g_tttt
  WallPart part = WallPart::data;

  auto key() const { return std::tie(face, part, derivative, node[2], node[1], node[0]); }
};

struct Term {
  Source source;
  double weight;
};

/// A weighted sum of sources.
using LinearForm = std::vector<Term>;

/// Appends `scale` times `more`.
void add(LinearForm& form, const LinearForm& more, double scale);

/// Merges equal sources, and drops those whose weights cancel to rounding error.
void simplify(LinearForm& form);

}  // namespace overwave
