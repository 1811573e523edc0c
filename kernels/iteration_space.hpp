#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "kernels/launch.hpp"
#include "kernels/patch_info.hpp"

namespace overwave {

/// Where the first node of a block or a row lies in an array, and the steps along axes 1 and 2.
struct Address {
  int start;
  int stride[2];

  /// The slot of the node `i` further along axis 0.
  KOKKOS_FORCEINLINE_FUNCTION int operator()(int i) const { return start + i; }

  KOKKOS_FORCEINLINE_FUNCTION Address moved(int i, int j, int k) const {
    return {start + i + j * stride[0] + k * stride[1], {stride[0], stride[1]}};
  }
};

/// A box of nodes of one patch. One that has a single row is called a run.
///
/// The arrays of a kernel need not share a layout. Those that its stencil reads are addressed by
/// `in`, another that it writes by `out`, and its coefficients or speeds by `table`.
struct Block {
  int patch;
  int first[3], extent[3];
  Address in, out, table;
  int column_mask = -1;  ///< zero if the nodes of a row share their coefficients

  KOKKOS_FORCEINLINE_FUNCTION int rows() const { return extent[1] * extent[2]; }

  /// The part from `begin` to before `end` along an axis.
  Block part(int axis, int begin, int end) const {
    Block block = *this;
    block.first[axis] += begin;
    block.extent[axis] = end - begin;
    for (Address* address : {&block.in, &block.out, &block.table}) {
      address->start += begin * (axis == 0 ? 1 : address->stride[axis - 1]);
    }
    if (axis == 0) block.table.start = table.start + (begin & column_mask);
    return block;
  }
};

/// What a kernel is told of the row that its node lies in.
struct Row {
  PatchInfo patch;
  int first[3];
  Address in, out, table;
  int column_mask;

  /// Where along `table` a curved grid has the coefficients of a node, or of a register of nodes.
  template <class Place>
  KOKKOS_FORCEINLINE_FUNCTION Place column(Place i) const {
    if constexpr (std::is_integral_v<Place>) {
      i &= column_mask;
    } else {
      i.first &= column_mask;
    }
    return i;
  }

  KOKKOS_FORCEINLINE_FUNCTION void move_to(const Block& block, int j, int k) {
    column_mask = block.column_mask;
    first[0] = block.first[0];
    first[1] = block.first[1] + j;
    first[2] = block.first[2] + k;
    in = block.in.moved(0, j, k);
    out = block.out.moved(0, j, k);
    table = block.table.moved(0, j, k);
  }
};

/// A team marches through at least this many planes of a tile, or else takes just one.
inline constexpr int least_march = 4;

/// An `IterationSpace` as kernels see it. Pointers keep a launch of several small.
struct BlockList {
  const Block* blocks;
  const int* shares;  ///< the first block of each thread, or of each team
  const PatchInfo* patches;
  int count;  ///< of the shares; zero if there are no nodes
};

/// A set of nodes on the device, as boxes and leftover runs. Holes, bands and implicit regions are
/// just different sets, so no inner loop tests a mask.
template <class Shape>
class BasicIterationSpace {
 public:
  BasicIterationSpace() = default;

  /// Tiles are kept small enough to make about `teams` of them, which by default fill a large GPU.
  BasicIterationSpace([[maybe_unused]] const Space& space, const std::vector<Block>& blocks,
                      const Array<PatchInfo>& patches, [[maybe_unused]] int teams = 512)
      : patches_(patches) {
    std::vector<Block> pieces;
    std::vector<int> shares;
    if constexpr (std::is_same_v<Shape, ThreadsOverBlocks>) {
      shares = share_among_threads(blocks, space.concurrency(), pieces);
    } else {
      shares = share_among_teams(blocks, teams, pieces);
    }
    blocks_ = upload("overwave::blocks", pieces);
    shares_ = upload("overwave::block_shares", shares);
  }

  bool empty() const { return blocks_.size() == 0; }
  BlockList list() const {
    return {blocks_.data(), shares_.data(), patches_.data(),
            empty() ? 0 : static_cast<int>(shares_.size()) - 1};
  }
  /// The tiles and runs, or the pieces of the threads.
  const Array<Block>& blocks() const { return blocks_; }

 private:
  /// In nodes; starting a row costs about as much as 16 of them.
  static std::int64_t cost(const Block& block) {
    return std::int64_t{block.rows()} * (block.extent[0] + 16);
  }

  /// Cuts a block into pieces of at most these extents, in the order of memory.
  static void cut(const Block& block, const std::array<std::int64_t, 3>& most,
                  std::vector<Block>& pieces, int axis = 2) {
    if (axis < 0) return pieces.push_back(block);
    const auto step = static_cast<int>(std::clamp<std::int64_t>(most[axis], 1, block.extent[axis]));
    for (int begin = 0; begin < block.extent[axis]; begin += step) {
      cut(block.part(axis, begin, std::min(begin + step, block.extent[axis])), most, pieces,
          axis - 1);
    }
  }

  /// Threads get equal costs, to within a piece.
  static std::vector<int> share_among_threads(const std::vector<Block>& blocks, int threads,
                                              std::vector<Block>& pieces) {
    std::int64_t total = 0;
    for (const Block& block : blocks) total += cost(block);
    const std::int64_t size = total / (std::int64_t{128} * threads);
    for (const Block& block : blocks) {
      // Whole planes of a deep block are small enough, and let a sweep march from one to the next.
      const bool deep = block.extent[2] >= 16 * threads;
      const std::int64_t rows =
          std::max<std::int64_t>(size / block.extent[0], deep ? block.extent[1] : 0);
      cut(block, {std::max<std::int64_t>(size, 16384), rows, rows / block.extent[1]}, pieces);
    }
    std::vector<int> shares{0};
    std::int64_t spent = 0;
    for (int thread = 1, next = 0; thread < threads; ++thread) {
      while (spent < total * thread / threads) spent += cost(pieces[next++]);
      shares.push_back(next);
    }
    shares.push_back(static_cast<int>(pieces.size()));
    return shares;
  }

  /// A team takes one tile, with a row for each of its threads, or else as many blocks of one row.
  /// A thread takes several nodes in turn: along axis 2 in a block that is deep, else along axis 0.
  static std::vector<int> share_among_teams(const std::vector<Block>& blocks, int teams,
                                            std::vector<Block>& pieces) {
    std::int64_t total = 0;
    for (const Block& block : blocks) total += std::int64_t{block.rows()} * block.extent[0];
    const std::int64_t turns = std::clamp<std::int64_t>(total / (lanes_per_team * teams), 1, 32);
    for (const Block& block : blocks) {
      const std::int64_t layers = (block.extent[2] + turns - 1) / turns;
      const std::int64_t depth = (block.extent[2] + layers - 1) / layers;
      depth >= least_march
          ? cut(block, {Shape::lanes, Shape::rows, depth}, pieces)
          : cut(block, {Shape::lanes * std::min<std::int64_t>(turns, 8), Shape::rows, 1}, pieces);
    }
    const auto runs = std::stable_partition(pieces.begin(), pieces.end(),
                                            [](const Block& piece) { return piece.extent[1] > 1; });
    const auto count = static_cast<int>(pieces.size());
    std::vector<int> shares;
    for (int n = 0; n < count; n += n < runs - pieces.begin() ? 1 : Shape::rows)
      shares.push_back(n);
    shares.push_back(count);
    return shares;
  }

  Array<Block> blocks_;
  Array<int> shares_;
  Array<PatchInfo> patches_;
};

using IterationSpace = BasicIterationSpace<NativeShape>;

}  // namespace overwave
