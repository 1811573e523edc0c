#include <algorithm>
#include <map>

#include "discrete/cut/cut_model.hpp"
#include "geometry/absorbing_layer.hpp"
#include "physics/excitation.hpp"

namespace overwave {
namespace {

/// A piece has this much of a whole cell's stiffness besides, so that rounding errors in the
/// moments of a sliver cannot make it negative.
constexpr double least_stiffness = 1e-11;

struct PieceForms {
  Eigen::MatrixXd stiffness;
  std::vector<Eigen::MatrixXd> loads;  ///< by wall
};

class PieceIntegrator {
 public:
  PieceIntegrator(const CutModel& model, const IndexSet& refined)
      : model_(model),
        refined_(refined),
        cubics_(model.solid, lagrange_basis(4), lagrange_basis(4)),
        linears_(model.solid, lagrange_basis(4), AxisBasis{{1}, {0, 1}}),
        plain_{cubics_.stencil_share(), {}},
        exact_{cubics_.stiffness(Moments::whole(model.box.dimension)), {}} {}

  const PieceForms& of_whole(int piece) const { return is_refined(piece) ? exact_ : plain_; }

  PieceForms of_cut(int piece) const {
    const Moments& volume = model_.pieces.list()[piece].volume;
    PieceForms forms{cubics_.stiffness(volume) + least_stiffness * plain_.stiffness, {}};
    if (!is_refined(piece))
      forms.stiffness += volume.total() * (plain_.stiffness - exact_.stiffness);
    for (const CutWall& wall : model_.walls[piece]) {
      wall.add_terms(cubics_, forms.stiffness);
      forms.loads.push_back(wall.loads(linears_));
    }
    return forms;
  }

 private:
  bool is_refined(int piece) const { return refined_.contains(model_.pieces.list()[piece].cell); }

  const CutModel& model_;
  NodeLookup refined_;
  TensorForms cubics_, linears_;
  PieceForms plain_, exact_;
};

/// The forms of the cut pieces that some nodes use. All at once would take much memory.
class PieceCache {
 public:
  PieceCache(const CutModel& model, const IndexSet& refined)
      : model_(model), integrator_(model, refined), forms_(model.walls.size()) {}

  void hold_those_of(const std::vector<int>& nodes) {
    std::vector<int> wanted;
    for (const int node : nodes) {
      model_.nodes.for_each_use(node, [&](int piece, int /*place*/) {
        if (piece < static_cast<int>(forms_.size())) wanted.push_back(piece);
      });
    }
    std::sort(wanted.begin(), wanted.end());
    wanted.erase(std::unique(wanted.begin(), wanted.end()), wanted.end());
    for (const int piece : held_) {
      if (!std::binary_search(wanted.begin(), wanted.end(), piece)) forms_[piece] = {};
    }
    held_ = std::move(wanted);
#pragma omp parallel for schedule(dynamic, 8)
    for (auto piece = held_.begin(); piece < held_.end(); ++piece) {
      if (forms_[*piece].stiffness.size() == 0) forms_[*piece] = integrator_.of_cut(*piece);
    }
  }

  const PieceForms& operator[](int piece) const {
    return piece < static_cast<int>(forms_.size()) ? forms_[piece] : integrator_.of_whole(piece);
  }

 private:
  const CutModel& model_;
  PieceIntegrator integrator_;
  std::vector<PieceForms> forms_;
  std::vector<int> held_;
};

CutRow force_of_pieces(const CutModel& model, const GhostExtension& extension,
                       const PieceCache& cache, int node, CutRowSum& sum) {
  const CutNodes& nodes = model.nodes;
  nodes.for_each_use(node, [&](int piece, int place) {
    const PieceForms& forms = cache[piece];
    const int first = piece * nodes.block;
    const double factor = model.rate * nodes.sign_of_use[first + place];
    for (int n = 0; n < nodes.block; ++n)
      sum.add(nodes.of_use[first + n],
              -factor * nodes.sign_of_use[first + n] * forms.stiffness(n, place));
    for (std::size_t wall = 0; wall < forms.loads.size(); ++wall) {
      for (int n = 0; n < forms.loads[wall].cols(); ++n)
        sum.add(model.datum_column(model.walls[piece][wall].first_datum + n),
                factor * forms.loads[wall](place, n));
    }
  });
  const CutRow over_nodes = sum.take();
  for (std::size_t n = 0; n < over_nodes.columns.size(); ++n) {
    const int column = over_nodes.columns[n];
    column < nodes.count() ? extension.add_value(column, over_nodes.weights[n], sum)
                           : sum.add(column, over_nodes.weights[n]);
  }
  return sum.take();
}

}  // namespace

NodeForces::NodeForces(const CutModel& model, const GhostExtension& extension,
                       const IndexSet& refined)
    : model_(model),
      extension_(extension),
      row_of_(model.nodes.count(), -1),
      // An incident wave is scattered by a varying speed as by a forcing.
      forced_((model.problem.excitation && !model.problem.excitation->forcing.empty()) ||
              (model.problem.incident && model.problem.medium.varying_speed)) {
  const CutNodes& nodes = model.nodes;
  std::map<int, std::vector<int>> by_plane;
  int count = 0;
  for (int node = 0; node < nodes.count(); ++node) {
    if (nodes.kinds[node] != CutNodes::near_wall || extension.is_pinned(node)) continue;
    row_of_[node] = count++;
    by_plane[nodes.places[node][2]].push_back(node);
  }
  rows_.resize(count);
  PieceCache cache(model, refined);
  for (const auto& plane : by_plane) {
    const std::vector<int>& own = plane.second;
    cache.hold_those_of(own);
#pragma omp parallel
    {
      CutRowSum sum(model.width());
#pragma omp for schedule(dynamic, 16)
      for (auto node = own.begin(); node < own.end(); ++node)
        rows_[row_of_[*node]] = force_of_pieces(model, extension, cache, *node, sum);
    }
  }
}

void NodeForces::add_force(int node, double factor, CutRowSum& sum) const {
  const Index3& place = model_.nodes.places[node];
  if (row_of_[node] >= 0) {
    sum.add(rows_[row_of_[node]], factor);
  } else {
    for_each_stencil_weight(model_.solid, [&](const Index3& offset, double weight) {
      const FoldedNode other = folded(model_.box, shifted(place, offset));
      extension_.add_value(model_.nodes.number(other.node),
                           factor * model_.rate * extension_.weights()[node] * other.sign * weight,
                           sum);
    });
  }
  if (const auto* ghost = extension_.ghost(node)) sum.add(ghost->inertia, -factor * mass(node));
  if (forced_ && stated_nodes(model_.box).contains(place))
    sum.add(model_.forcing_column(node), factor * mass(node));
  const auto [first, last] = loads_.equal_range(node);
  for (auto load = first; load != last; ++load)
    sum.add(model_.datum_column(load->second.first), factor * load->second.second);
}

}  // namespace overwave
