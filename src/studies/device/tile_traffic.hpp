// A counted model of what a GPU's stencil asks of its L2 cache.
#pragma once

#include "kernels/stencil_loop.hpp"

namespace overwave {

/// The bytes a node that the update of a 3D box moves to and from L2, in sectors of 32 bytes. No
/// team is taken to find anything in L1 that another has loaded. A tile that is staged loads its
/// planes once. Any other loads, for each of its planes, all the rows that its stencils read.
template <int Order, class Real, class Shape>
double bytes_from_l2(const Array<Block>& tiles) {
  constexpr int radius = Order / 2, sector = 32 / sizeof(Real);
  double sectors = 0, points = 0;
  for (const Block& block : download(tiles)) {
    // Rows are padded to whole cache lines, so all those of a block lie alike in their sectors.
    const auto of_row = [&](int halo) {
      return (block.in.start + block.extent[0] - 1 + halo) / sector -
             (block.in.start - halo) / sector + 1;
    };
    const int staged_rows = (block.extent[1] + 2 * radius) * (block.extent[2] + 2 * radius);
    const int rows_a_plane = (1 + 2 * radius) * block.extent[1] + 2 * radius + (Order > 2 ? 4 : 0);
    const bool staged = PlaneRing<Shape, radius, Real>::suits(block);
    sectors += (staged ? staged_rows : rows_a_plane * block.extent[2]) * of_row(radius);
    sectors += 2 * block.rows() * of_row(0);
    points += block.rows() * block.extent[0];
  }
  return 32 * sectors / points;
}

}  // namespace overwave
