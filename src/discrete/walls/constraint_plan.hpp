// The arithmetic and messages that fill every slot which the time step does not advance.
#pragma once

#include <array>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "discrete/band.hpp"
#include "discrete/operator_rows.hpp"
#include "discrete/walls/linear_form.hpp"

namespace overwave {

/// A place where wall data is wanted.
struct DataPoint {
  const Boundary* wall;
  Vec3 position, normal;
  double cell;  ///< the size of a cell across the wall
  WallPart part;
};

/// Two small numbers, a part of the data and a node.
using WallKey = std::tuple<int, int, WallPart, Index3>;

struct WallKeyHash {
  std::size_t operator()(const WallKey& key) const {
    const auto& [first, second, part, node] = key;
    return NodeHash()(node) +
           std::size_t{7919} * (18 * first + 3 * second + static_cast<int>(part));
  }
};

/// The data points of all of a rank's constraints, each once.
class DataPoints {
 public:
  static constexpr int zero = -1;  ///< stands for any point of a wall without data

  int number(const Discretisation& discrete, int grid, int face, const Index3& node,
             WallPart part = WallPart::data);
  /// One that lies on no side of a grid.
  int add(const DataPoint& point) {
    points_.push_back(point);
    return static_cast<int>(points_.size()) - 1;
  }

  const std::vector<DataPoint>& points() const { return points_; }

 private:
  /// The numbers of a small square of nodes along a face, or -1. Neighbours are mostly asked for
  /// together, and there are few enough squares to stay in cache.
  static constexpr int side = 8;
  using Square = std::array<int, std::size_t{side} * side>;

  std::unordered_map<WallKey, Square, WallKeyHash> squares_;  ///< by their lowest nodes
  std::vector<DataPoint> points_;
};

/// A slot that takes g, g_tt or g_tttt (derivative 0, 1 or 2) of a data point.
struct DataEntry {
  int slot, point, derivative;
};

/// A slot interpolated from a donor block that lies whole in one patch.
struct BlockEntry {
  int slot, corner;
  Index3 strides;
  Vec3 index;
};

/// Values made from the slots that this rank owns: interpolated blocks, and rows for copies and
/// for the parts of blocks that a seam or a patch edge cuts.
struct Transfers {
  std::vector<BlockEntry> blocks;
  TargetedRows rows;
  SlotSet sources;  ///< the advanced slots that these read
};

/// The stages in order. Slots past the layout's are scratch: messages, partial sums and data.
struct ConstraintPlan {
  std::vector<DataEntry> data;
  Transfers outgoing;  ///< into the messages; evaluated here so that one value travels
  Transfers local;     ///< its `sources` also has those that ghosts read, and the wanted ones
  TargetedRows sums;   ///< of the received parts
  TargetedRows ghosts;
  TargetedRows early_ghosts;             ///< these read nothing that `local` or `sums` fills
  std::vector<Message> sends, receives;  ///< offsets count from the first slot of their kind
  int first_sent = 0, first_received = 0, slots = 0;
};

/// Plans how to fill the wanted nodes. Collective.
ConstraintPlan plan_constraints(const Subdomain& local, const Region& wanted,
                                DataPoints& data_points, const Communicator& world);

/// The nodes that a plan writes: the wanted ones that are not advanced, and those that these need.
Region filled_nodes(const ConstraintPlan& plan, const Subdomain& local);

/// Turns the plan's slots, which are those of the time levels, into those of a band. The band must
/// hold the wanted nodes and those that the plan reads.
void move_to_band(ConstraintPlan& plan, const Subdomain& local, const Region& wanted,
                  const Band& band);

/// Moves ghosts' rows to `early_ghosts`, so that they can share a launch with the local transfers.
/// It writes those transfers into the rows that read them, unless that would add over
/// `most_entries`.
void hasten_ghosts(ConstraintPlan& plan, const OversetGrid& overset, std::int64_t most_entries);

}  // namespace overwave
