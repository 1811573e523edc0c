// With u = U + w, where w is multilinear on the fine cells, the energy is
//   U^T K U + 2 w^T C U + w^T F w.
// Its least value over the w with B^T w = 0, which are orthogonal to the cubics, is U^T (K +
// change) U. So the stiffness stays symmetric and not negative, and it can only fall.
#include <Eigen/Cholesky>
#include <Eigen/SparseCholesky>
#include <map>

#include "discrete/cut/cut_model.hpp"

namespace overwave {
namespace {

IndexSet divided(const IndexSet& cells, int scale, int dimension) {
  std::vector<Span> spans;
  const int layers = dimension == 3 ? scale : 1;
  for (const Span& span : cells.spans()) {
    for (int row = 0; row < scale * layers; ++row) {
      spans.push_back({span.k * scale + row / scale, span.j * scale + row % scale,
                       span.begin * scale, span.end * scale});
    }
  }
  return IndexSet(std::move(spans));
}

class PatchProblem {
 public:
  PatchProblem(const CutModel& model, const FinePatch& patch)
      : model_(model),
        dimension_(model.box.dimension),
        scale_(patch.scale),
        cells_(divided(patch.cells, scale_, dimension_)),
        pieces_(model.solid, cells_, scale_, std::vector<bool>(model.problem.boundaries.size())),
        corners_(1 << dimension_) {
    pieces_.add_whole_cells(cells_ & pieces_.fluid_nodes());
    number_fine_nodes();
    for (const FluidPiece& piece : pieces_.list()) {
      const Index3 cell = coarse_cell(piece.cell);
      const Vec3 inside = (1.0 / scale_) * (to_vec3(piece.cell) + piece.inside) - to_vec3(cell);
      const std::optional<int> parent = parents_.emplace_back(model.pieces.piece_at(cell, inside));
      for (int n = 0; parent && n < model.nodes.block; ++n)
        coarse_.try_emplace(model.nodes.of_use[*parent * model.nodes.block + n], coarse_.size());
    }
  }

  StiffnessBlock condense(const GhostExtension& extension) {
    StiffnessBlock block;
    if (free_ == 0) return block;
    const Eigen::SparseMatrix<double> to_nodes = values_of_nodes(extension, block.nodes);
    const Eigen::Index size = to_nodes.cols();
    assemble();
    const Eigen::SimplicialLLT<Eigen::SparseMatrix<double>> factors(fine_);
    if (factors.info() != Eigen::Success) return {};
    Eigen::MatrixXd both(free_, 2 * size);
    both.leftCols(size) = coupling_ * to_nodes;
    both.rightCols(size) = overlap_ * to_nodes;
    both = factors.permutationP() * both;
    factors.matrixL().solveInPlace(both);
    Eigen::MatrixXd gram = Eigen::MatrixXd::Zero(2 * size, 2 * size);
    gram.selfadjointView<Eigen::Lower>().rankUpdate(both.transpose());
    // Cubics that barely reach the patch give nearly equal constraints, which a penalty tolerates.
    gram.diagonal().tail(size).array() += 1e-8;
    const Eigen::MatrixXd held = Eigen::LLT<Eigen::MatrixXd>(gram.bottomRightCorner(size, size))
                                     .matrixL()
                                     .solve(gram.bottomLeftCorner(size, size));
    const Eigen::MatrixXd change = held.transpose() * held - gram.topLeftCorner(size, size);
    block.change = change.selfadjointView<Eigen::Lower>();
    return block;
  }

 private:
  Index3 coarse_cell(Index3 fine) const {
    for (int& i : fine) i = static_cast<int>(std::floor(static_cast<double>(i) / scale_));
    return fine;
  }

  /// w is free at a node whose cells all lie in the patch, or beyond a Neumann side of the box.
  void number_fine_nodes() {
    const NodeLookup inside(cells_);
    const auto is_free = [&](const Index3& node) {
      bool free = true;
      for_each_node(block_offsets(dimension_, 2), [&](const Index3& corner) {
        Index3 cell{node[0] - corner[0], node[1] - corner[1], node[2] - corner[2]};
        for (int face = 0; face < 2 * dimension_; ++face) {
          const Boundary* wall = model_.box.boundary(face);
          const int side = scale_ * model_.box.nodes.end(face / 2, face % 2);
          if (wall != nullptr && wall->a == 0 && node[face / 2] == side)
            cell[face / 2] = side - face % 2;
        }
        free = free && inside.contains(cell);
      });
      return free;
    };
    DisjointSets same =
        join_uses(pieces_, pieces_.links([](const Index3& cell) { return cell; }), dimension_, 2);
    for (const FluidPiece& piece : pieces_.list()) {
      for_each_node(block_offsets(dimension_, 2), [&](const Index3& corner) {
        const auto use = static_cast<int>(of_use_.size());
        const int first = same.root(use);
        of_use_.push_back(first < use                            ? of_use_[first]
                          : is_free(shifted(piece.cell, corner)) ? free_++
                                                                 : -1);
      });
    }
  }

  /// The patch's coarse nodes from the unknowns, which it lists.
  Eigen::SparseMatrix<double> values_of_nodes(const GhostExtension& extension,
                                              std::vector<int>& unknowns) const {
    std::map<int, int> columns;
    std::vector<Eigen::Triplet<double>> entries;
    for (const auto& [node, row] : coarse_) {
      const auto* ghost = extension.ghost(node);
      const CutRow value = ghost != nullptr             ? ghost->value
                           : extension.is_unknown(node) ? CutRow{{node}, {1}}
                                                        : CutRow();
      for (std::size_t n = 0; n < value.columns.size(); ++n) {
        if (value.columns[n] >= model_.nodes.count()) continue;
        const auto [column, fresh] = columns.try_emplace(value.columns[n], columns.size());
        if (fresh) unknowns.push_back(column->first);
        entries.emplace_back(row, column->second, value.weights[n]);
      }
    }
    Eigen::SparseMatrix<double> matrix(static_cast<int>(coarse_.size()),
                                       static_cast<int>(columns.size()));
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
  }

  /// The forms between the fine functions and the cubics, on one of a cell's parts.
  struct PartForms {
    TensorForms forms;
    Eigen::MatrixXd coupling, overlap;  ///< if it is whole
  };

  const PartForms& forms_of(const Index3& fine) {
    const Index3 cell = coarse_cell(fine);
    const Index3 part{fine[0] - scale_ * cell[0], fine[1] - scale_ * cell[1],
                      fine[2] - scale_ * cell[2]};
    if (const auto known = parts_.find(part); known != parts_.end()) return known->second;
    const TensorForms forms(
        model_.solid, lagrange_basis(2),
        std::array{lagrange_basis(4, scale_, part[0]), lagrange_basis(4, scale_, part[1]),
                   lagrange_basis(4, scale_, part[2])});
    return parts_.emplace(part, PartForms{forms, forms.stiffness(whole_), forms.integral(whole_)})
        .first->second;
  }

  void assemble() {
    const CutNodes& nodes = model_.nodes;
    const TensorForms linears(model_.solid, lagrange_basis(2), lagrange_basis(2));
    const Eigen::MatrixXd whole = linears.stiffness(whole_),
                          floor = 1e-9 * (whole + linears.integral(whole_));
    const double volume = std::pow(scale_, -dimension_), slopes = volume * scale_ * scale_;
    coupling_ = overlap_ = Eigen::MatrixXd::Zero(free_, static_cast<int>(coarse_.size()));
    std::vector<Eigen::Triplet<double>> entries;
    for (std::size_t number = 0; number < parents_.size(); ++number) {
      const FluidPiece& piece = pieces_.list()[number];
      const PartForms& part = forms_of(piece.cell);
      const bool cut = !piece.is_whole();
      const Eigen::MatrixXd own = cut ? linears.stiffness(piece.volume) + floor : whole;
      const Eigen::MatrixXd coupling = cut ? part.forms.stiffness(piece.volume) : part.coupling;
      const Eigen::MatrixXd overlap = cut ? part.forms.integral(piece.volume) : part.overlap;
      const int* rows = &of_use_[number * corners_];
      for (int pair = 0; pair < corners_ * corners_; ++pair) {
        const int a = pair % corners_, b = pair / corners_;
        if (rows[a] >= 0 && rows[b] >= 0)
          entries.emplace_back(rows[a], rows[b], slopes * own(a, b));
      }
      for (int n = 0; parents_[number] && n < nodes.block; ++n) {
        const int use = *parents_[number] * nodes.block + n, column = coarse_.at(nodes.of_use[use]);
        for (int a = 0; a < corners_; ++a) {
          if (rows[a] < 0) continue;
          coupling_(rows[a], column) += nodes.sign_of_use[use] * slopes * coupling(a, n);
          overlap_(rows[a], column) += nodes.sign_of_use[use] * volume * overlap(a, n);
        }
      }
    }
    fine_.resize(free_, free_);
    fine_.setFromTriplets(entries.begin(), entries.end());
  }

  const CutModel& model_;
  int dimension_, scale_;
  IndexSet cells_;  ///< fine ones
  FluidPieces pieces_;
  int corners_, free_ = 0;
  Moments whole_ = Moments::whole(dimension_);
  std::vector<int> of_use_;                  ///< the free fine node, or -1
  std::vector<std::optional<int>> parents_;  ///< the coarse piece that each fine one lies in
  std::map<int, int> coarse_;                ///< the columns of the coarse nodes
  std::map<Index3, PartForms> parts_;
  Eigen::SparseMatrix<double> fine_;    ///< F
  Eigen::MatrixXd coupling_, overlap_;  ///< C and B
};

}  // namespace

StiffnessBlock condense(const CutModel& model, const GhostExtension& extension,
                        const FinePatch& patch) {
  return PatchProblem(model, patch).condense(extension);
}

}  // namespace overwave
