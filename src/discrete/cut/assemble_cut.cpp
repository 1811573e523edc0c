#include "discrete/cut/assemble_cut.hpp"

#include <algorithm>
#include <climits>
#include <optional>

#include <map>
#include "discrete/cut/cut_model.hpp"
#include "discrete/cut/probes.hpp"
#include "discrete/node_roles.hpp"
#include "discrete/sources/source_weights.hpp"
#include "geometry/absorbing_layer.hpp"
#include "physics/excitation.hpp"
#include "physics/incident_wave.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

/// The farthest from a marked cell that a ghost's donors lie, and that a step reads.
constexpr int donor_reach = cubic_reach + 2, step_reach_of_cut = donor_reach + 8;

/// A mass is raised until dt^2 times its row's sum of sizes is under 12 at the usual CFL number.
constexpr double most_stiffness = 11.5 / (usual_cfl(4) * usual_cfl(4));

/// The points of a source whose own weights would reach a node whose mass is not a cell's.
struct NearSource {
  struct Point {
    SheetPoint stated;
    Vec3 index;
  };

  int number;
  std::vector<Point> points;
};

std::vector<NearSource> near_sources(const CutScene& scene) {
  std::vector<NearSource> near;
  if (!scene.problem.excitation) return near;
  const int reach = donor_reach + scene.problem.scheme.order / 2 + 1;
  const IndexSet cells = spread(scene.box, scene.marked, -reach, reach) & scene.own;
  const std::vector<PointSource>& sources = scene.problem.excitation->sources;
  for (int n = 0; n < static_cast<int>(sources.size()); ++n) {
    if (is_wider_than(sources[n], scene.box)) continue;  // it will be refused
    std::vector<SheetPoint> points = sources[n].points(scene.box.dimension, box_cell(scene.box));
    if (sources[n].sheet) points.push_back({sources[n].position, 0});  // for its checks
    NearSource source{n, {}};
    for (const SheetPoint& point : points) {
      if (const auto index = index_among(cells, scene.box, point.position))
        source.points.push_back({point, *index});
    }
    if (!source.points.empty()) near.push_back(std::move(source));
  }
  return near;
}

IndexSet cells_of(const std::vector<NearSource>& sources, const DiscreteGrid& box) {
  std::vector<Index3> cells;
  for (const NearSource& source : sources) {
    for (const NearSource::Point& point : source.points)
      cells.push_back(box.wrapped(cell_holding(box, point.index)));
  }
  return IndexSet(cells);
}

CutModel model_of(const CutScene& scene, const CutNodes& nodes,
                  const std::vector<NearSource>& sources, double penalty) {
  const double cell = norm(scene.box.mapping->tangents({})[0]) * scene.solid.fineness()[0];
  CutModel model{scene.problem,
                 scene.box,
                 scene.solid,
                 scene.pieces,
                 nodes,
                 cell,
                 std::pow(scene.problem.medium.speed / cell, 2)};
  for (const NearSource& source : sources)
    model.data.push_back(
        {CutDatum::source, source.number, scene.box.position(source.points.front().index), {}});
  for (const FluidPiece& piece : scene.pieces.list()) {
    if (piece.is_whole()) break;
    std::vector<CutWall>& walls = model.walls.emplace_back();
    for (const WallMoments& wall : piece.walls)
      walls.emplace_back(wall, piece.cell, scene.box, scene.problem, cell, penalty, model.data);
  }
  add_medium(model);
  return model;
}

IndexSet refined_cells(const std::vector<FinePatch>& patches) {
  std::vector<Span> spans;
  for (const FinePatch& patch : patches)
    spans.insert(spans.end(), patch.cells.spans().begin(), patch.cells.spans().end());
  return IndexSet(std::move(spans));
}

class CutAssembler {
 public:
  CutAssembler(const CutScene& scene, double penalty)
      : scene_(scene),
        box_(scene.box),
        sources_(near_sources(scene)),
        near_(spread(box_, scene.marked, -1, 2)),
        nodes_(box_, scene.pieces, near_,
               spread(box_, scene.marked, -step_reach_of_cut, step_reach_of_cut) |
                   spread(box_, cells_of(sources_, box_), -8, 8),
               scene.fluid),
        model_(model_of(scene, nodes_, sources_, penalty)),
        extension_(model_),
        columns_(model_.width(), -1),
        volume_(mapped_coefficients(box_, stated_nodes(box_).lo).volume) {}

  CutOperator assemble(CutMask& mask) && {
    find_dependents();
    choose_unknowns(mask);
    forces_.emplace(model_, extension_, refined_cells(scene_.patches), lifetimes());
    add_sources();
    condense_patches();
    add_rows();
    number_columns();
    add_receivers();
    add_ports();
    std::vector<Index3> read;
    for (const CutUnknown& unknown : cut_.unknowns) read.push_back(unknown.node);
    mask.read = IndexSet(read);
    cut_.cells = scene_.pieces.cut_cells().bounds();
    for (const std::vector<CutWall>& walls : model_.walls) {
      for (const CutWall& wall : walls) cut_.pins = cut_.pins || wall.a != 0;
    }
    return std::move(cut_);
  }

 private:
  /// Lists the ghosts that read each unknown.
  void find_dependents() {
    dependents_ = rows_of_entries(nodes_.count(), [&](const auto& visit) {
      for (int node = 0; node < nodes_.count(); ++node) {
        const auto* ghost = extension_.ghost(node);
        for (std::size_t n = 0; ghost != nullptr && n < ghost->value.columns.size(); ++n) {
          if (ghost->value.columns[n] < nodes_.count())
            visit(ghost->value.columns[n], node, ghost->value.weights[n]);
        }
      }
    });
  }

  IndexSet star(const IndexSet& set, int radius) const {
    return within_grid(box_, star_reach(box_, set, radius));
  }

  void add_unknown(int node) {
    if (columns_[node] >= 0 || !extension_.is_unknown(node)) return;
    columns_[node] = static_cast<int>(node_of_.size());
    node_of_.push_back(node);
    cut_.unknowns.push_back({nodes_.places[node]});
  }

  void choose_unknowns(CutMask& mask) {
    std::vector<Index3> donors, valued;
    std::vector<int> stepped;
    for (int node = 0; node < nodes_.count(); ++node) {
      const Index3& place = nodes_.places[node];
      if (dependents_.starts[node] < dependents_.starts[node + 1]) donors.push_back(place);
      if (nodes_.is_extra(node)) {
        stepped.push_back(node);
      } else if (nodes_.kinds[node] == CutNodes::near_wall && extension_.ghost(node) == nullptr) {
        valued.push_back(place);
      }
    }
    mask.removed = ((IndexSet(box_.nodes) - scene_.fluid) | near_) - IndexSet(valued);
    // The differences of T keep clear of the nodes that have masses or rows of their own.
    const IndexSet unclear = star(near_ | IndexSet(donors), 2);
    clear_.assign(nodes_.count(), 0);
    for (int node = 0; node < nodes_.count(); ++node)
      clear_[node] = nodes_.kinds[node] == CutNodes::plain ? 1 : 0;
    for_each_node(unclear, [&](const Index3& place) { clear_[nodes_.number(place)] = 0; });
    mask.stepped =
        (star(star(unclear, 1), 1) | star(spread(box_, cells_of(sources_, box_), -1, 2), 2)) -
        mask.removed;

    for_each_node(mask.stepped,
                  [&](const Index3& place) { stepped.push_back(nodes_.number(place)); });
    // Rows that are side by side in space read the same values, and give the threads equal work.
    std::stable_sort(stepped.begin(), stepped.end(), [&](int a, int b) {
      return box_.nodes.offset(nodes_.places[a]) < box_.nodes.offset(nodes_.places[b]);
    });
    for (const int node : stepped) add_unknown(node);
    cut_.stepped = static_cast<int>(node_of_.size());
    mask.extras.clear();
    for (int n = 0; n < cut_.stepped; ++n) {
      if (!nodes_.is_extra(node_of_[n])) continue;
      cut_.unknowns[n].extra = static_cast<int>(mask.extras.size());
      mask.extras.push_back(cut_.unknowns[n].node);
    }
    for_each_node(star(mask.stepped, 2),
                  [&](const Index3& place) { add_unknown(nodes_.number(place)); });
    cut_.passed = static_cast<int>(node_of_.size());
  }

  /// The rows are made in stages of this many.
  static constexpr int stage_rows = 4096;

  NodeForces::Lifetimes lifetimes() const {
    NodeForces::Lifetimes stages(nodes_.count(), {INT_MAX, -1});
    for (int row = 0; row < cut_.passed; ++row) {
      const auto need = [&](int node) {
        stages[node] = {std::min(stages[node].first, row / stage_rows), row / stage_rows};
      };
      const int node = node_of_[row];
      need(node);
      for (auto n = dependents_.starts[node]; n < dependents_.starts[node + 1]; ++n)
        need(dependents_.columns[n]);
    }
    return stages;
  }

  /// A source is the transpose of a receiver, so traces are reciprocal.
  void add_sources() {
    for (int datum = 0; datum < static_cast<int>(sources_.size()); ++datum) {
      const Medium& medium = scene_.problem.medium;
      const PointSource& source = scene_.problem.excitation->sources[sources_[datum].number];
      std::map<int, double> loads;
      for (const auto& [point, index] : sources_[datum].points) {
        const double load = source.strength(point, medium.speed_at(point.position)) /
                            (volume_ * medium.relative_modulus(point.position));
        const auto weights = cubic_at(box_, scene_.pieces, nodes_, index);
        for (const auto& [node, weight] : weights) loads[node] += weight * load;
        cut_.sources[point.position].in_fluid = !weights.empty();
      }
      for (const auto& [node, load] : loads) forces_->add_load(node, datum, load);
    }
  }

  void condense_patches() {
    blocks_.resize(scene_.patches.size());
#pragma omp parallel for schedule(dynamic)
    for (std::size_t n = 0; n < blocks_.size(); ++n) {
      blocks_[n] = condense(model_, extension_, scene_.patches[n]);
      double least = HUGE_VAL;  // so that it takes no more stiffness than there is
      for (const int node : blocks_[n].nodes) least = std::min(least, own_buoyancy(model_, node));
      blocks_[n].change *= least;
    }
    for (const StiffnessBlock& block : blocks_) {
      for (std::size_t n = 0; n < block.nodes.size(); ++n)
        in_blocks_.insert({block.nodes[n], {&block, n}});
    }
  }

  /// An unknown takes its own force and mass, and its share of those of the ghosts that read it.
  CutRow laplacian_row(int row, CutRowSum& sum) {
    const int node = node_of_[row];
    forces_->add_force(node, 1, sum);
    double mass = forces_->mass(node);
    for (auto n = dependents_.starts[node]; n < dependents_.starts[node + 1]; ++n) {
      const int ghost = dependents_.columns[n];
      forces_->add_force(ghost, dependents_.weights[n], sum);
      mass += dependents_.weights[n] * extension_.ghost(ghost)->share * forces_->mass(ghost);
    }
    CutRow force = sum.take();
    double size = 0;
    for (std::size_t n = 0; n < force.columns.size(); ++n)
      size += force.columns[n] < nodes_.count() ? std::abs(force.weights[n]) : 0;
    // Refinement only lowers the stiffness, so the bound holds after it too.
    mass = std::max({mass, size / (most_stiffness * scene_.wave_rate * scene_.wave_rate), 1e-13});
    cut_.unknowns[row].mass = volume_ * mass;
    for (std::size_t n = 0; n < force.columns.size(); ++n) {
      // The cells' shares of the plain stencil cancel but for rounding.
      const bool cancelled =
          force.columns[n] < nodes_.count() && std::abs(force.weights[n]) < 4e-16 * size;
      sum.add(cancelled ? node : force.columns[n], force.weights[n] / mass);
    }
    const auto [first, last] = in_blocks_.equal_range(node);
    for (auto entry = first; entry != last; ++entry) {
      const auto& [block, place] = entry->second;
      for (std::size_t n = 0; n < block->nodes.size(); ++n)
        sum.add(block->nodes[n],
                -model_.rate / mass * block->change(static_cast<int>(n), static_cast<int>(place)));
    }
    return sum.take();
  }

  /// Takes the incident wave's own acceleration from a row. A varying speed that a forcing stands
  /// for counts as the wave's own.
  void subtract_wave(int row) {
    const IncidentWave& wave = *scene_.problem.incident;
    const Index3& place = cut_.unknowns[row].node;
    const std::optional<double> omega = wave.signal.function->frequency();
    if (box_.scatters_by_rows && omega)
      return cut_.laplacian.add(model_.width() + wave_at(place), *omega * *omega);
    const double rate = box_.scatters_by_rows ? std::pow(wave.speed / model_.cell, 2)
                                              : model_.rate * model_.moduli[node_of_[row]];
    for_each_stencil_weight(scene_.solid, [&](int axis, int by, double weight) {
      cut_.laplacian.add(model_.width() + wave_at(shifted(place, axis, by)), -rate * weight);
    });
  }

  /// Its columns are still those of the model, and then one for each datum of the incident wave.
  ///
  /// The rows act on the total field, which obeys the walls' conditions. The plain stencil of the
  /// incident wave is taken off again, which leaves the scattered field's acceleration.
  void append_row(int row, const CutRow& laplacian, const CutRow& remainder) {
    const auto append = [](const CutRow& from, SparseRows& to) {
      to.columns.insert(to.columns.end(), from.columns.begin(), from.columns.end());
      to.weights.insert(to.weights.end(), from.weights.begin(), from.weights.end());
    };
    append(laplacian, cut_.laplacian);
    if (scene_.problem.incident) subtract_wave(row);
    cut_.laplacian.end_row();
    append(remainder, cut_.remainder);
    if (row < cut_.stepped) cut_.remainder.end_row();
  }

  void add_rows() {
    const Accuracy accuracy = accuracy_of(scene_.problem);
    const bool has_remainder = accuracy.time == 4 || accuracy.space == 8;
    cut_.remainder_power = accuracy.space == 8 ? 2 : 4;
    // Pages that are never filled cost nothing, and growing would copy the rest.
    const std::size_t likely = std::size_t{20} * nodes_.block * model_.walls.size();
    cut_.laplacian.columns.reserve(likely);
    cut_.laplacian.weights.reserve(likely);
    std::vector<CutRow> laplacian(stage_rows), remainder(stage_rows);
#pragma omp parallel
    {
      CutRowSum sum(model_.width());
      for (int first = 0; first < cut_.passed; first += stage_rows) {
        const int count = std::min(stage_rows, cut_.passed - first);
        forces_->begin_stage(first / stage_rows, sum);
#pragma omp for schedule(dynamic, 32)
        for (int n = 0; n < count; ++n) {
          const int node = node_of_[first + n];
          laplacian[n] = laplacian_row(first + n, sum);
          if (has_remainder && first + n < cut_.stepped && nodes_.kinds[node] == CutNodes::plain)
            add_remainder(model_, extension_, clear_, node, sum);
          remainder[n] = sum.take();
        }
#pragma omp single
        for (int n = 0; n < count; ++n) append_row(first + n, laplacian[n], remainder[n]);
      }
    }
  }

  int wave_at(const Index3& node) {
    const auto [known, fresh] = waves_.try_emplace(box_.wrapped(node), cut_.data.size());
    if (fresh) cut_.data.push_back({CutDatum::incident, 0, box_.position(known->first), {}});
    return known->second;
  }

  /// The place among the operator's data of a column that is not a node's.
  int datum_of(int column) {
    if (column >= model_.width()) return column - model_.width();
    if (columns_[column] >= 0) return columns_[column];
    const int datum = column - model_.datum_column(0);
    cut_.data.push_back(
        datum >= 0
            ? model_.data[datum]
            : CutDatum{
                  CutDatum::forcing, 0, box_.position(nodes_.places[column - nodes_.count()]), {}});
    return columns_[column] = static_cast<int>(cut_.data.size()) - 1;
  }

  void number_columns() {
    for (const SparseRows* rows : {&cut_.laplacian, &cut_.remainder}) {
      for (const int column : rows->columns) {
        if (column < nodes_.count()) add_unknown(column);
      }
    }
    const auto first_datum = static_cast<int>(cut_.unknowns.size());
    for (SparseRows* rows : {&cut_.laplacian, &cut_.remainder}) {
      for (int& column : rows->columns)
        column = column < nodes_.count() ? columns_[column] : first_datum + datum_of(column);
    }
    for (CutUnknown& unknown : cut_.unknowns)
      unknown.wave = scene_.problem.incident ? wave_at(unknown.node) : -1;
  }

  void add_receivers() {
    if (!scene_.problem.receivers) return;
    const int reach = cubic_reach + scene_.problem.scheme.order / 2;
    const IndexSet cells = spread(box_, scene_.marked, -reach, reach) & scene_.own;
    CutRowSum sum(model_.width());
    for (const Receiver& receiver : scene_.problem.receivers->points) {
      const std::optional<Vec3> index = index_among(cells, box_, receiver.position);
      if (!index) continue;
      CutProbe& probe = cut_.receivers[receiver.position] = {};
      for (const auto& [node, weight] : cubic_at(box_, scene_.pieces, nodes_, *index)) {
        extension_.add_value(node, weight, sum);
        probe.in_fluid = true;
      }
      const CutRow row = sum.take();
      for (std::size_t n = 0; n < row.columns.size(); ++n) {
        const int column = row.columns[n];
        if (column >= nodes_.count()) {
          probe.data.emplace_back(model_.data[column - model_.datum_column(0)], row.weights[n]);
        } else {
          probe.unknowns.emplace_back(columns_[column] >= 0 ? cut_.unknowns[columns_[column]]
                                                            : CutUnknown{nodes_.places[column]},
                                      row.weights[n]);
        }
      }
    }
  }

  /// An impedance wall has a port at its centre in each piece. In 2D it can afford Gauss' two
  /// points.
  void add_ports() {
    CutRowSum sum(model_.width());
    for (int piece = 0; piece < static_cast<int>(model_.walls.size()); ++piece) {
      for (std::size_t wall = 0; wall < model_.walls[piece].size(); ++wall) {
        if (!model_.walls[piece][wall].absorbs) continue;
        const WallMeans& means = model_.walls[piece][wall].means;
        const Vec3 centre =
            cell_centre(box_.dimension) + Vec3(means.centre[0], means.centre[1], means.centre[2]);
        const Vec3 way(std::sqrt(std::abs(means.spread(0, 0))),
                       std::copysign(std::sqrt(std::abs(means.spread(1, 1))), means.spread(0, 1)));
        const int boundary = scene_.pieces.list()[piece].walls[wall].wall.boundary;
        const std::vector places =
            box_.dimension == 2 ? std::vector{centre - way, centre + way} : std::vector{centre};
        for (const Vec3& place : places)
          add_port(piece, boundary, place, means.area / static_cast<double>(places.size()), sum);
      }
    }
  }

  void add_port(int piece, int boundary, const Vec3& in_cell, double area, CutRowSum& sum) {
    int use = piece * nodes_.block;
    for_each_block_weight(
        box_.dimension, in_cell + Vec3(1, 1, 1), 4, [&](const Index3&, double weight) {
          extension_.add_value(nodes_.of_use[use], nodes_.sign_of_use[use] * weight, sum);
          ++use;
        });
    CutPort& port =
        cut_.ports.emplace_back(CutPort{boundary,
                                        to_vec3(scene_.pieces.list()[piece].cell) + in_cell,
                                        area * volume_ / model_.cell,
                                        {}});
    const CutRow row = sum.take();
    for (std::size_t n = 0; n < row.columns.size(); ++n) {
      if (row.columns[n] < nodes_.count())
        port.weights.emplace_back(columns_[row.columns[n]], row.weights[n]);
    }
  }

  const CutScene& scene_;
  const DiscreteGrid& box_;
  std::vector<NearSource> sources_;
  IndexSet near_;  ///< the nodes of the marked cells' cubics
  CutNodes nodes_;
  CutModel model_;
  GhostExtension extension_;
  std::optional<NodeForces> forces_;
  SparseRows dependents_;
  std::vector<char> clear_;
  std::vector<StiffnessBlock> blocks_;
  std::unordered_multimap<int, std::pair<const StiffnessBlock*, std::size_t>> in_blocks_;
  std::vector<int> columns_;  ///< by the model's: the operator's unknown or datum
  std::vector<int> node_of_;  ///< by unknown
  std::unordered_map<Index3, int, NodeHash> waves_;
  double volume_;  ///< of a cell
  CutOperator cut_;
};

}  // namespace

CutOperator assemble_cut(const CutScene& scene, double penalty, CutMask& mask) {
  CutOperator cut = CutAssembler(scene, penalty).assemble(mask);
  // The masses allow the usual step. Only a longer one, or Nitsche's terms, can make it unstable.
  const TimeSpec& time = scene.problem.time;
  if (cut.pins || time.dt || time.cfl > usual_cfl(4) || accuracy_of(scene.problem).time < 4)
    estimate_extremes(cut, scene.box.dimension == 2 ? 150 : 30);
  return cut;
}

}  // namespace overwave
