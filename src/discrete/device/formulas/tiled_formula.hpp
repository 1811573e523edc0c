#pragma once

#include "core/formula/program.hpp"
#include "discrete/subdomain.hpp"
#include "kernels/formulas/tiles.hpp"

namespace overwave {

/// The nodes of a region that tiles can take: those of boxes, outside their layers.
Region plain_box_nodes(const Subdomain& local, const Region& among);

/// A program with the tiles of such nodes, on the device. For a node it keeps only the program's
/// stored inputs, and one bit if its tile is not full.
class TiledFormula {
 public:
  /// `in_chunks` picks the launch for a CPU, which a GPU cannot take.
  TiledFormula(const Subdomain& local, const Region& nodes, const Program& program,
               bool in_chunks = runs_on_host);

  const TileViews& views() const { return views_; }

 private:
  Array<Tile> tiles_;
  Array<TiledBox> boxes_;
  Array<double> lines_, stored_;
  Array<std::uint32_t> masks_;
  Array<Interval> ranges_;
  Array<Instruction> compact_, chunked_;
  TileViews views_{};
};

}  // namespace overwave
