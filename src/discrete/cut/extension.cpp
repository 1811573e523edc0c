#include <Eigen/Cholesky>
#include <algorithm>

#include "discrete/cut/cut_model.hpp"

namespace overwave {

/// The least-squares quadratics of ghosts. Each thread needs its own.
class GhostFit {
 public:
  GhostFit(const CutModel& model, const std::vector<bool>& heavy)
      : model_(model),
        nodes_(model.nodes),
        heavy_(heavy),
        dimension_(model.box.dimension),
        terms_((dimension_ + 1) * (dimension_ + 2) / 2),
        node_seen_(nodes_.count(), -1),
        piece_seen_(model.pieces.list().size(), -1) {}

  GhostExtension::Ghost fit(int ghost, const GhostExtension& extension) {
    if (!gather(ghost)) return {};
    std::vector<Condition> conditions = wall_conditions();
    Gram gram = Gram::Zero(terms_, terms_);
    for (const Condition& row : conditions)
      gram.noalias() += (row.weight * row.terms) * row.terms.transpose();
    // The reach widens while the fit is nearly singular.
    std::size_t used = 0;
    bool sound = false;
    for (const double reach : reaches) {
      for (; used < donors_.size() && donors_[used].distance <= donors_[0].distance + reach;
           ++used) {
        const Terms terms = terms_at(donors_[used].place);
        gram.noalias() += (closeness(donors_[used].distance) * terms) * terms.transpose();
      }
      sound =
          Eigen::LLT<Gram>(gram - 0.01 * Gram::Identity(terms_, terms_)).info() == Eigen::Success;
      if (sound) break;
    }
    // A ridge drops what the rows leave undetermined. For a nearly singular fit it rises until the
    // ghost no longer magnifies its donors, which would make them stiff.
    GhostExtension::Ghost rows;
    for (const double ridge : {1e-9, 1e-5, 1e-3, 1e-2, 1e-1}) {
      Gram damped = gram;
      for (int n = 1; n < terms_; ++n) damped(n, n) += n <= dimension_ ? ridge / 100 : ridge;
      rows = rows_of(Eigen::LDLT<Gram>(damped).solve(terms_at(Eigen::Vector3d::Zero())), used,
                     conditions, extension);
      if (sound || rows.gain <= most_gain) break;
    }
    return rows;
  }

 private:
  static constexpr std::array reaches{1.7, 2.2, 2.7, 3.2};  ///< beyond the nearest donor
  static constexpr double most_gain = 6;                    ///< about that of a sound fit

  /// Ten would do, but GCC then warns of a second AVX-512 load that Eigen never makes.
  using Terms = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, 16>;
  using Gram = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, 10, 10>;

  struct Candidate {
    double distance;
    int node;
    Eigen::Vector3d place;  ///< from the ghost
  };

  /// The mean of a u + b du/dn over the walls of a piece.
  struct Condition {
    const CutWall* wall;
    double weight;
    Terms terms;
  };

  Eigen::Vector3d from_ghost(const Vec3& index) const {
    const Vec3 way = separation(model_.box, to_vec3(nodes_.places[ghost_]), index);
    return {way[0], way[1], way[2]};
  }

  double closeness(double distance) const {
    const double excess = 1 + std::max(distance - donors_[0].distance, 0.0);
    return 1 / (excess * excess * excess * excess);
  }

  /// The terms 1, y and y y^T of a quadratic, in a list.
  Terms listed(double constant, const Eigen::Vector3d& linear,
               const Eigen::Matrix3d& square) const {
    Terms terms(terms_);
    terms[0] = constant;
    for (int k = 0, n = dimension_; k < dimension_; ++k) {
      terms[1 + k] = linear[k];
      for (int l = 0; l <= k; ++l) terms[++n] = square(k, l);
    }
    return terms;
  }

  /// The quadratic is centred on the nearest donor.
  Terms terms_at(const Eigen::Vector3d& place) const {
    const Eigen::Vector3d y = place - donors_[0].place;
    return listed(1, y, y * y.transpose());
  }

  void visit_pieces_of(int node) {
    nodes_.for_each_use(node, [&](int piece, int /*place*/) {
      if (std::exchange(piece_seen_[piece], ghost_) == ghost_) return;
      pieces_.push_back(piece);
      for (int n = 0; n < nodes_.block; ++n) {
        const int other = nodes_.of_use[piece * nodes_.block + n];
        if (std::exchange(node_seen_[other], ghost_) == ghost_) continue;
        if (!heavy_[other]) {
          light_.push_back(other);
          continue;
        }
        const Eigen::Vector3d place = from_ghost(to_vec3(nodes_.places[other]));
        donors_.push_back({place.norm(), other, place});
      }
    });
  }

  /// Donors share a piece with the ghost or with the nearest of them, so none lies behind a thin
  /// wall.
  bool gather(int ghost) {
    ghost_ = ghost;
    pieces_.clear();
    light_.clear();
    donors_.clear();
    visit_pieces_of(ghost);
    for (std::size_t n = 0; donors_.empty() && n < std::min<std::size_t>(light_.size(), 256); ++n)
      visit_pieces_of(light_[n]);
    if (donors_.empty()) return false;
    const auto nearer = [](const Candidate& a, const Candidate& b) {
      return std::tie(a.distance, a.node) < std::tie(b.distance, b.node);
    };
    visit_pieces_of(std::min_element(donors_.begin(), donors_.end(), nearer)->node);
    const double farthest =
        std::min_element(donors_.begin(), donors_.end(), nearer)->distance + reaches.back();
    donors_.erase(std::remove_if(donors_.begin(), donors_.end(),
                                 [&](const Candidate& donor) { return donor.distance > farthest; }),
                  donors_.end());
    std::sort(donors_.begin(), donors_.end(), nearer);
    return true;
  }

  std::vector<Condition> wall_conditions() const {
    const Vec3& fineness = model_.solid.fineness();
    const Eigen::DiagonalMatrix<double, 3> to_index(fineness[0], fineness[1], fineness[2]);
    std::vector<Condition> conditions;
    for (const int piece : pieces_) {
      if (piece >= static_cast<int>(model_.walls.size())) continue;
      const Vec3 middle = to_vec3(model_.pieces.list()[piece].cell) + cell_centre(dimension_);
      for (const CutWall& wall : model_.walls[piece]) {
        if (wall.absorbs) continue;
        const WallMeans& means = wall.means;
        const Eigen::Vector3d centre = from_ghost(middle) + means.centre,
                              y = centre - donors_[0].place;
        const Eigen::Vector3d normal = to_index * means.normal;
        const Eigen::Matrix3d slope = to_index * means.turning + normal * y.transpose();
        conditions.push_back(
            {&wall, (10 * std::abs(wall.a) + 0.5 * wall.b) * means.area * closeness(centre.norm()),
             wall.a * listed(1, y, means.spread + y * y.transpose()) +
                 wall.b * listed(0, normal, slope + slope.transpose())});
      }
    }
    return conditions;
  }

  GhostExtension::Ghost rows_of(const Terms& fit, std::size_t used,
                                const std::vector<Condition>& conditions,
                                const GhostExtension& extension) const {
    GhostExtension::Ghost ghost;
    const auto add = [](CutRow& row, int column, double weight) {
      row.columns.push_back(column);
      row.weights.push_back(weight);
    };
    double constant = 0;  // which is to be 1 to the last digit
    for (std::size_t n = 0; n < used; ++n) {
      const double weight = closeness(donors_[n].distance) * terms_at(donors_[n].place).dot(fit);
      constant += weight;
      ghost.gain += std::abs(weight);
      if (extension.is_unknown(donors_[n].node)) add(ghost.value, donors_[n].node, weight);
    }
    for (const auto& [wall, row_weight, terms] : conditions) {
      const double weight = row_weight * terms.dot(fit);
      constant += weight * wall->a;
      ghost.gain += std::abs(weight * wall->a);
      if (!wall->is_firm()) ghost.share -= weight * wall->a;
      for (int n = 0; n < wall->samples; ++n) {
        const int column = model_.datum_column(wall->first_datum + n);
        const double each = weight * wall->data_scale * wall->share(n);
        add(ghost.value, column, each);
        if (!wall->is_firm()) add(ghost.inertia, column + wall->samples, each);
      }
    }
    for (double& weight : ghost.value.weights) weight /= constant;
    return ghost;
  }

  const CutModel& model_;
  const CutNodes& nodes_;
  const std::vector<bool>& heavy_;
  int dimension_, terms_, ghost_ = 0;
  std::vector<int> node_seen_, piece_seen_;  ///< by the last ghost that met each
  std::vector<int> pieces_, light_;
  std::vector<Candidate> donors_;
};

GhostExtension::GhostExtension(const CutModel& model) : roles_(model.nodes.count(), unused) {
  const CutNodes& nodes = model.nodes;
  weigh(model);
  std::vector<bool> heavy(nodes.count());
  std::vector<int> light;
  for (int node = 0; node < nodes.count(); ++node) {
    if (nodes.kinds[node] == CutNodes::absent) continue;
    heavy[node] = nodes.kinds[node] == CutNodes::plain || is_heavy(model, node);
    roles_[node] = nodes.pinned[node] ? pinned
                   : heavy[node]      ? unknown
                                      : static_cast<int>(light.size());
    if (roles_[node] >= 0) light.push_back(node);
  }
  ghosts_.resize(light.size());
#pragma omp parallel
  {
    GhostFit fit(model, heavy);
#pragma omp for schedule(dynamic, 64)
    for (std::size_t n = 0; n < light.size(); ++n) ghosts_[n] = fit.fit(light[n], *this);
  }
}

void GhostExtension::weigh(const CutModel& model) {
  const CutNodes& nodes = model.nodes;
  const TensorForms means(model.solid, lagrange_basis(4), AxisBasis{{1}});
  const Eigen::MatrixXd whole = means.integral(Moments::whole(model.box.dimension));
  weights_.assign(nodes.count(), 0);
  std::size_t use = 0;
  for (const FluidPiece& piece : model.pieces.list()) {
    const Eigen::MatrixXd own = piece.is_whole() ? whole : means.integral(piece.volume);
    for (int n = 0; n < nodes.block; ++n) weights_[nodes.of_use[use++]] += own(n);
  }
  for (int node = 0; node < nodes.count(); ++node) {
    if (nodes.kinds[node] == CutNodes::plain) weights_[node] = nodes.shares[node];
  }
}

/// Beside soft walls a node is weighed against the heaviest corner of its cells, so that a narrow
/// gap keeps its nodes.
bool GhostExtension::is_heavy(const CutModel& model, int node) const {
  const CutNodes& nodes = model.nodes;
  const IndexBox block = block_offsets(model.box.dimension, 4);
  std::vector<int> corners;
  for_each_node(block_offsets(model.box.dimension, 2), [&](const Index3& corner) {
    corners.push_back(static_cast<int>(block.offset(corner)));
  });
  const auto share = [&](int other) { return weights_[other] / nodes.shares[other]; };
  bool firm = false;
  double heaviest = 0;
  nodes.for_each_use(node, [&](int piece, int place) {
    if (piece < static_cast<int>(model.walls.size())) {
      for (const CutWall& wall : model.walls[piece]) firm = firm || wall.is_firm();
    }
    if (std::find(corners.begin(), corners.end(), place) == corners.end()) return;
    for (const int corner : corners)
      heaviest = std::max(heaviest, share(nodes.of_use[piece * nodes.block + corner]));
  });
  return heaviest > 0 && share(node) >= (firm ? 0.65 : 0.3 * std::min(heaviest, 1.0));
}

}  // namespace overwave
