#include <algorithm>
#include <climits>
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
  /// With a density, the terms of walls that hold the field itself are apart from `stiffness`, and
  /// they and their loads already have the 1 / rho of their wall.
  Eigen::MatrixXd holding{};
};

bool holds_apart(const CutModel& model, const CutWall& wall) {
  return model.box.dense && wall.a != 0;
}

class PieceIntegrator {
 public:
  PieceIntegrator(const CutModel& model, const IndexSet& refined)
      : model_(model),
        refined_(refined),
        cubics_(model.solid, lagrange_basis(4), lagrange_basis(4)),
        quadratics_(model.solid, lagrange_basis(4), AxisBasis{{1}, {0, 1}, {0, 0, 1}}),
        plain_{cubics_.stencil_share(), {}},
        exact_{cubics_.stiffness(Moments::whole(model.box.dimension)), {}} {}

  const PieceForms& of_whole(int piece) const { return is_refined(piece) ? exact_ : plain_; }

  PieceForms of_cut(int piece) const {
    const Moments& volume = model_.pieces.list()[piece].volume;
    PieceForms forms{cubics_.stiffness(volume) + least_stiffness * plain_.stiffness, {}};
    if (!is_refined(piece))
      forms.stiffness += volume.total() * (plain_.stiffness - exact_.stiffness);
    for (const CutWall& wall : model_.walls[piece]) {
      forms.loads.push_back(wall.loads(quadratics_));
      if (!holds_apart(model_, wall)) {
        wall.add_terms(cubics_, forms.stiffness);
        continue;
      }
      Eigen::MatrixXd terms = 0 * forms.stiffness;
      wall.add_terms(cubics_, terms);
      const double buoyancy = wall_buoyancy(model_, piece, wall);
      if (forms.holding.size() == 0) forms.holding = 0 * terms;
      forms.holding += buoyancy * terms;
      forms.loads.back() *= buoyancy;
    }
    return forms;
  }

 private:
  bool is_refined(int piece) const { return refined_.contains(model_.pieces.list()[piece].cell); }

  const CutModel& model_;
  NodeLookup refined_;
  TensorForms cubics_, quadratics_;
  PieceForms plain_, exact_;
};

/// Things that are made at the start of one stage, and dropped at the end of another.
template <class Thing>
struct Staged {
  void add(int number, int first, int last) {
    things.try_emplace(number);
    made[first].push_back(number);
    dropped[last + 1].push_back(number);
  }

  /// For all the threads of a parallel region.
  template <class Make>
  void begin(int stage, const Make& make) {
    if (const auto old = dropped.find(stage); old != dropped.end()) {
#pragma omp for
      for (auto number = old->second.begin(); number < old->second.end(); ++number)
        things.at(*number) = {};
    }
    if (const auto fresh = made.find(stage); fresh != made.end()) {
#pragma omp for schedule(dynamic, 8)
      for (auto number = fresh->second.begin(); number < fresh->second.end(); ++number)
        things.at(*number) = make(*number);
    }
  }

  std::unordered_map<int, Thing> things;
  std::map<int, std::vector<int>> made, dropped;  ///< by stage
};

template <class FormsOf>
CutRow force_of_pieces(const CutModel& model, const GhostExtension& extension,
                       const FormsOf& forms_of, int node, CutRowSum& sum) {
  const CutNodes& nodes = model.nodes;
  const auto add_pieces = [&](bool apart) {
    nodes.for_each_use(node, [&](int piece, int place) {
      const PieceForms& forms = forms_of(piece);
      const Eigen::MatrixXd& matrix = apart ? forms.holding : forms.stiffness;
      const int first = piece * nodes.block;
      const double factor = model.rate * nodes.sign_of_use[first + place];
      for (int n = 0; n < matrix.rows(); ++n)
        sum.add(nodes.of_use[first + n], -factor * nodes.sign_of_use[first + n] * matrix(n, place));
      for (std::size_t wall = 0; wall < forms.loads.size(); ++wall) {
        if (holds_apart(model, model.walls[piece][wall]) != apart) continue;
        for (int n = 0; n < forms.loads[wall].cols(); ++n)
          sum.add(model.datum_column(model.walls[piece][wall].first_datum + n),
                  factor * forms.loads[wall](place, n));
      }
    });
  };
  add_pieces(false);
  CutRow over_nodes = sum.take();
  if (model.box.dense) {
    weigh_by_density(model, node, over_nodes);
    sum.add(over_nodes, 1);
    add_pieces(true);
    over_nodes = sum.take();
  }
  for (std::size_t n = 0; n < over_nodes.columns.size(); ++n) {
    const int column = over_nodes.columns[n];
    column < nodes.count() ? extension.add_value(column, over_nodes.weights[n], sum)
                           : sum.add(column, over_nodes.weights[n]);
  }
  return sum.take();
}

}  // namespace

struct NodeForces::Held {
  PieceIntegrator integrator;
  Staged<PieceForms> forms{};  ///< of the cut pieces
  Staged<CutRow> rows{};       ///< of the nodes near a wall
};

NodeForces::NodeForces(const CutModel& model, const GhostExtension& extension,
                       const IndexSet& refined, const Lifetimes& lifetimes)
    : model_(model),
      extension_(extension),
      held_(std::make_unique<Held>(Held{{model, refined}})),
      // An incident wave is scattered by a varying speed as by a forcing.
      forced_((model.problem.excitation && !model.problem.excitation->forcing.empty()) ||
              (model.problem.incident && model.problem.medium.varying_speed &&
               !model.box.scatters_by_rows)) {
  const CutNodes& nodes = model.nodes;
  Lifetimes of_pieces(model.walls.size(), {INT_MAX, -1});
  for (int node = 0; node < nodes.count(); ++node) {
    const int first = lifetimes[node].first, last = lifetimes[node].second;
    if (nodes.kinds[node] != CutNodes::near_wall || first > last) continue;
    held_->rows.add(node, first, last);
    nodes.for_each_use(node, [&](int piece, int /*place*/) {
      if (piece < static_cast<int>(of_pieces.size()))
        of_pieces[piece] = {std::min(of_pieces[piece].first, first),
                            std::max(of_pieces[piece].second, first)};
    });
  }
  for (int piece = 0; piece < static_cast<int>(of_pieces.size()); ++piece)
    held_->forms.add(piece, of_pieces[piece].first, of_pieces[piece].second);
}

NodeForces::~NodeForces() = default;

void NodeForces::begin_stage(int stage, CutRowSum& sum) {
  Held& held = *held_;
  const auto forms_of = [&](int piece) -> const PieceForms& {
    return piece < static_cast<int>(model_.walls.size()) ? held.forms.things.at(piece)
                                                         : held.integrator.of_whole(piece);
  };
  held.forms.begin(stage, [&](int piece) { return held.integrator.of_cut(piece); });
  held.rows.begin(
      stage, [&](int node) { return force_of_pieces(model_, extension_, forms_of, node, sum); });
}

void NodeForces::add_force(int node, double factor, CutRowSum& sum) const {
  const Index3& place = model_.nodes.places[node];
  if (model_.nodes.kinds[node] == CutNodes::near_wall) {
    sum.add(held_->rows.things.at(node), factor);
  } else {
    const double scale = factor * model_.rate * extension_.weights()[node];
    for_each_stencil_weight(model_.solid, [&](int axis, int by, double weight) {
      if (by == 0) return;
      const FoldedNode other = folded(model_.box, shifted(place, axis, by));
      const double pull = scale * weight * span_buoyancy(model_, place, axis, by);
      extension_.add_value(model_.nodes.number(other.node), other.sign * pull, sum);
      extension_.add_value(node, -pull, sum);
    });
  }
  if (const auto* ghost = extension_.ghost(node)) sum.add(ghost->inertia, -factor * mass(node));
  if (forced_ && !in_layer(model_.box, to_vec3(place)))
    sum.add(model_.forcing_column(node), factor * mass(node));
  const auto [first, last] = loads_.equal_range(node);
  for (auto load = first; load != last; ++load)
    sum.add(model_.datum_column(load->second.first), factor * load->second.second);
}

}  // namespace overwave
