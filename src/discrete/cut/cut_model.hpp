// The stages that build a cut operator, and what they share.
#pragma once

#include <Eigen/Core>
#include <memory>
#include <unordered_map>
#include <utility>
#include <vector>

#include "discrete/cut/cut_nodes.hpp"
#include "discrete/cut/cut_walls.hpp"
#include "discrete/cut/features.hpp"

namespace overwave {

struct CutRow {
  std::vector<int> columns;
  std::vector<double> weights;
};

/// Sums rows of a known width. Each thread needs its own.
class CutRowSum {
 public:
  explicit CutRowSum(int width) : sums_(width) {}

  void add(int column, double weight) {
    if (sums_[column] == 0) touched_.push_back(column);
    sums_[column] += weight;
  }

  void add(const CutRow& row, double factor) {
    const std::size_t count = row.columns.size();
    for (std::size_t n = 0; n < count; ++n) add(row.columns[n], factor * row.weights[n]);
  }

  /// Returns the sum, and starts again from zero.
  CutRow take() {
    CutRow row;
    row.columns.reserve(touched_.size());
    row.weights.reserve(touched_.size());
    for (const int column : touched_) {
      if (sums_[column] == 0) continue;
      row.columns.push_back(column);
      row.weights.push_back(std::exchange(sums_[column], 0));
    }
    touched_.clear();
    return row;
  }

 private:
  std::vector<double> sums_;
  std::vector<int> touched_;
};

/// The pieces of a box with their nodes and walls. Rows have a column for each node, then one for
/// the forcing at each node, and then one for each of `data`.
struct CutModel {
  int forcing_column(int node) const { return nodes.count() + node; }
  int datum_column(int datum) const { return 2 * nodes.count() + datum; }
  int width() const { return datum_column(static_cast<int>(data.size())); }

  const Problem& problem;
  const DiscreteGrid& box;
  const Solid& solid;
  const FluidPieces& pieces;
  const CutNodes& nodes;
  double cell;  ///< the least size of one
  double rate;  ///< the square of the typical speed over that

  std::vector<std::vector<CutWall>> walls{};  ///< by piece, up to the last that is cut
  std::vector<CutDatum> data{};
  /// By node, over the typical ones. The modulus is rho c^2.
  std::vector<double> moduli{}, densities{};
  /// By place, for those within two lines of a jump in density: the least 1 / rho there.
  std::unordered_map<Index3, double, NodeHash> least_buoyancies{};
};

/// A node whose basis function holds little fluid would shorten the step. It is a ghost, and takes
/// the value of a quadratic that is fitted to the nodes beside it and to the walls' conditions.
class GhostExtension {
 public:
  explicit GhostExtension(const CutModel& model);

  struct Ghost {
    CutRow value;      ///< over unknowns and wall data
    CutRow inertia;    ///< the part of its acceleration that comes from data
    double share = 1;  ///< of its mass that the unknowns take
    double gain = 0;   ///< the sum of the sizes of its weights
  };

  /// Null for any other node.
  const Ghost* ghost(int node) const {
    return roles_[node] >= 0 ? &ghosts_[roles_[node]] : nullptr;
  }
  bool is_unknown(int node) const { return roles_[node] == unknown; }
  /// It lies on a Dirichlet side of the box.
  bool is_pinned(int node) const { return roles_[node] == pinned; }

  /// Adds a node's value to a row.
  void add_value(int node, double factor, CutRowSum& sum) const {
    if (is_unknown(node)) sum.add(node, factor);
    if (roles_[node] >= 0) sum.add(ghosts_[roles_[node]].value, factor);
  }

  /// By node: the integral of its basis function over the fluid, in cells.
  const std::vector<double>& weights() const { return weights_; }

 private:
  static constexpr int unknown = -1, pinned = -2, unused = -3;
  friend class GhostFit;

  void weigh(const CutModel& model);
  bool is_heavy(const CutModel& model, int node) const;

  std::vector<double> weights_;
  std::vector<int> roles_;  ///< by node: one of those above, or the number of a ghost
  std::vector<Ghost> ghosts_;
};

/// The force on each node, which is its mass times its acceleration, as a row over unknowns and
/// data. All the rows at once would take much memory, so they are held only for the stages that
/// need them.
class NodeForces {
 public:
  /// By node: the first and the last stage at which its force is asked for.
  using Lifetimes = std::vector<std::pair<int, int>>;

  /// The pieces in `refined` cells take the cubics' own stiffness.
  NodeForces(const CutModel& model, const GhostExtension& extension, const IndexSet& refined,
             const Lifetimes& lifetimes);
  ~NodeForces();

  void add_load(int node, int datum, double weight) { loads_.insert({node, {datum, weight}}); }

  /// All the threads of a parallel region call it, with the stages in order.
  void begin_stage(int stage, CutRowSum& sum);

  /// Adds the force on a node to a row. Safe to call from many threads at once.
  void add_force(int node, double factor, CutRowSum& sum) const;

  /// The node's weight over its modulus.
  double mass(int node) const { return extension_.weights()[node] / model_.moduli[node]; }

 private:
  struct Held;

  const CutModel& model_;
  const GhostExtension& extension_;
  std::unique_ptr<Held> held_;
  std::unordered_multimap<int, std::pair<int, double>> loads_;
  bool forced_;
};

/// Sets the model's moduli and densities.
void add_medium(CutModel& model);
/// The mean 1 / rho that joins a place to the one `lines` away along an axis, in the box's own
/// rows.
double span_buoyancy(const CutModel& model, const Index3& place, int axis, int lines);
/// The 1 / rho of a wall of a piece, and that of the terms that a node has by itself.
double wall_buoyancy(const CutModel& model, int piece, const CutWall& wall);
double own_buoyancy(const CutModel& model, int node);
/// Gives a density to the force on a node, whose columns are nodes and data. It stays symmetric.
void weigh_by_density(const CutModel& model, int node, CutRow& force);

/// Calls visit(axis, by, weight) for the box's Laplacian of order 4, in the lengths of a model.
template <class Visit>
void for_each_stencil_weight(const Solid& solid, const Visit& visit) {
  for (int axis = 0; axis < solid.dimension(); ++axis) {
    for (int by = -2; by <= 2; ++by)
      visit(axis, by, std::pow(solid.fineness()[axis], 2) * centred_weight(4, 2, by));
  }
}

/// A symmetric change to the stiffness among some unknowns.
struct StiffnessBlock {
  std::vector<int> nodes;
  Eigen::MatrixXd change;
};

/// What a patch's finer cells take from the stiffness. They carry a further field that is zero on
/// the patch's edge and orthogonal to the cubics. It is so stiff that it follows them without
/// delay, so it is eliminated at set-up.
StiffnessBlock condense(const CutModel& model, const GhostExtension& extension,
                        const FinePatch& patch);

/// A row of T, for the box node with this number, over the powers of dt. A difference is kept only
/// if its centre is `clear`. The columns are nodes.
void add_remainder(const CutModel& model, const GhostExtension& extension,
                   const std::vector<char>& clear, int node, CutRowSum& sum);

/// Sets the operator's extreme eigenvalues, by Lanczos' method.
void estimate_extremes(CutOperator& cut, int iterations);

}  // namespace overwave
