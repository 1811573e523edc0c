#include "discrete/walls/constraint_plan.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "discrete/node_roles.hpp"
#include "discrete/walls/ghost_rows.hpp"

namespace overwave {
namespace {

/// A donor block, or with width 1 a single node. Each rank that owns a part of it answers with
/// that part's weighted sum.
struct Request {
  static constexpr std::size_t length = 8;

  Donor donor;
  int width;

  void write(std::vector<double>& out) const {
    const Vec3 corner = to_vec3(donor.corner);
    out.insert(out.end(), {1.0 * donor.grid, 1.0 * width, corner[0], corner[1], corner[2],
                           donor.index[0], donor.index[1], donor.index[2]});
  }
  static Request read(const double* in) {
    const auto whole = [&](int n) { return static_cast<int>(in[n]); };
    return {{{}, whole(0), {whole(2), whole(3), whole(4)}, {in[5], in[6], in[7]}}, whole(1)};
  }
};

class Planner {
 public:
  Planner(const Subdomain& local, DataPoints& data_points, const Communicator& world)
      : discrete_(local.discrete),
        overset_(discrete_.overset),
        layout_(local.layout),
        world_(world),
        data_points_(data_points),
        has_data_(layout_.size()),
        asked_(world.size()) {
    plan_.slots = layout_.size();
    plan_.local.sources = SlotSet(plan_.slots);
    plan_.outgoing.sources = SlotSet(plan_.slots);
  }

  void fill(const StoredPatch& patch, const IndexSet& wanted) {
    const DiscreteGrid& grid = discrete_.grids[patch.grid];
    const GridMask& mask = overset_.masks[patch.grid];
    const IndexSet advanced = advanced_nodes(grid, mask).clipped(patch.nodes);
    const IndexSet own = wanted & advanced;
    for (const Span& span : own.spans()) {
      plan_.local.sources.add(patch.slot(span.first()), span.length());
    }
    GhostRows walls(grid, mask, overset_.order_on(patch.grid), discrete_.problem.medium.speed);
    fetched_.clear();
    for_each_node(wanted - advanced, [&](const Index3& stored) {
      const Index3 node = grid.wrapped(stored);
      const Role role = role_of(grid, mask, node);
      if (role != Role::ghost) return fetch(patch.slot(stored), patch.grid, node, role);
      for (const Term& term : walls.ghost(node)) {
        plan_.ghosts.add(slot_of(patch, term.source), term.weight);
      }
      plan_.ghosts.end_row(patch.slot(stored));
    });
  }

  const std::vector<std::vector<double>>& requests() const { return asked_; }

  ConstraintPlan answer(const std::vector<std::vector<double>>& requests) && {
    plan_.first_sent = plan_.slots;
    for (int rank = 0; rank < world_.size(); ++rank) {
      const int count = static_cast<int>(requests[rank].size() / Request::length);
      if (count > 0) plan_.sends.push_back({rank, plan_.slots - plan_.first_sent, count});
      for (int n = 0; n < count; ++n) {
        serve(Request::read(&requests[rank][n * Request::length]), plan_.slots++, plan_.outgoing);
      }
    }
    plan_.first_received = plan_.slots;
    std::vector<int> first_from(asked_.size());
    for (int rank = 0; rank < world_.size(); ++rank) {
      const int count = static_cast<int>(asked_[rank].size() / Request::length);
      if (count > 0) plan_.receives.push_back({rank, plan_.slots - plan_.first_received, count});
      first_from[rank] = plan_.slots;
      plan_.slots += count;
    }
    for (const auto& [entry, rank] : awaited_) plan_.sums.columns[entry] += first_from[rank];
    return std::move(plan_);
  }

 private:
  /// Fills a slot with the value of a node that is not a ghost.
  void fetch(int slot, int grid, const Index3& node, Role role) {
    if (role == Role::given) return give(slot, grid, node);
    if (role == Role::advanced) return ask({{node, grid, node, {}}, 1}, slot);
    const Donor* donor = donor_of(grid, node);
    if (donor == nullptr) throw std::logic_error("a stencil reads an unused node");
    ask({*donor, overset_.donor_width()}, slot);
  }

  /// Nodes mostly come in the order of their donors, which spares a search.
  const Donor* donor_of(int grid, const Index3& node) {
    const GridMask& mask = overset_.masks[grid];
    const bool follows = next_donor_ < mask.donors.size() && mask.donors[next_donor_].node == node;
    const Donor* donor = follows ? &mask.donors[next_donor_] : mask.donor(node);
    if (donor != nullptr) next_donor_ = donor - mask.donors.data() + 1;
    return donor;
  }

  void give(int slot, int grid, const Index3& node) {
    if (slot < layout_.size()) {
      if (has_data_.contains(slot)) return;
      has_data_.add(slot);
    }
    const int face = *giving_face(discrete_.grids[grid], node);
    plan_.data.push_back({slot, data_points_.number(discrete_, grid, face, node), 0});
  }

  /// A slot that holds a source by the time ghosts are filled.
  int slot_of(const StoredPatch& patch, const Source& source) {
    const DiscreteGrid& grid = discrete_.grids[patch.grid];
    const bool field = source.face == Source::field;
    const Role role = field ? role_of(grid, overset_.masks[patch.grid], source.node) : Role::given;
    if (role == Role::advanced && patch.nodes.contains(source.node)) {
      plan_.local.sources.add(patch.slot(source.node));
      return patch.slot(source.node);
    }
    const auto [known, fresh] = fetched_.try_emplace(
        {source.face, source.derivative, source.part, source.node}, plan_.slots);
    if (!fresh) return known->second;
    const int slot = plan_.slots++;
    if (field) {
      fetch(slot, patch.grid, source.node, role);
    } else {
      const int point =
          data_points_.number(discrete_, patch.grid, source.face, source.node, source.part);
      plan_.data.push_back({slot, point, source.derivative});
    }
    return slot;
  }

  IndexBox block_of(const Request& request) const {
    IndexBox block{request.donor.corner, shifted(request.donor.corner, {1, 1, 1})};
    for (int axis = 0; axis < overset_.dimension; ++axis) block.hi[axis] += request.width - 1;
    return block;
  }

  /// The patch that holds all of a block, or -1.
  int sole_patch(const Request& request) const {
    const int patch = discrete_.partition.owner(request.donor.grid, request.donor.corner);
    const Index3 last = shifted(block_of(request).hi, {-1, -1, -1});
    return discrete_.partition.patches[patch].nodes.contains(last) ? patch : -1;
  }

  std::vector<int> owners_of(const Request& request) const {
    const Partition& partition = discrete_.partition;
    const int grid = request.donor.grid;
    if (const int patch = sole_patch(request); patch >= 0) return {partition.patches[patch].rank};
    std::vector<int> ranks;
    for_each_node(block_of(request), [&](const Index3& node) {
      const int patch = partition.owner(grid, discrete_.grids[grid].wrapped(node));
      ranks.push_back(partition.patches[patch].rank);
    });
    std::sort(ranks.begin(), ranks.end());
    ranks.erase(std::unique(ranks.begin(), ranks.end()), ranks.end());
    return ranks;
  }

  void ask(const Request& request, int slot) {
    const std::vector<int> owners = owners_of(request);
    const int here = world_.rank();
    if (owners.size() == 1 && owners[0] == here) return serve(request, slot, plan_.local);
    for (const int rank : owners) {
      if (rank == here) {
        plan_.sums.add(plan_.slots, 1);
        serve(request, plan_.slots++, plan_.local);
      } else {
        awaited_.emplace_back(plan_.sums.columns.size(), rank);
        plan_.sums.add(static_cast<int>(asked_[rank].size() / Request::length), 1);
        request.write(asked_[rank]);
      }
    }
    plan_.sums.end_row(slot);
  }

  void serve(const Request& request, int slot, Transfers& transfers) {
    const Donor& donor = request.donor;
    const DiscreteGrid& grid = discrete_.grids[donor.grid];
    const auto read = [&](const StoredPatch& patch, const Index3& node) {
      if (giving_face(grid, node)) return give(patch.slot(node), donor.grid, node);
      transfers.sources.add(patch.slot(node));
    };
    if (const int sole = sole_patch(request); sole >= 0 && request.width > 1) {
      const StoredPatch& patch = *layout_.find(sole);
      const IndexBox block = block_of(request);
      const bool on_wall =
          giving_face(grid, block.lo) || giving_face(grid, shifted(block.hi, {-1, -1, -1}));
      const int width = block.extent(0);
      for_each_node(block.face(0, 0), [&](const Index3& first) {
        if (on_wall &&
            (giving_face(grid, first) || giving_face(grid, shifted(first, 0, width - 1)))) {
          for (int i = 0; i < width; ++i) read(patch, shifted(first, 0, i));
        } else {
          transfers.sources.add(patch.slot(first), width);
        }
      });
      transfers.blocks.push_back({slot, patch.slot(donor.corner), patch.strides(), donor.index});
      return;
    }
    for_each_donor_node(grid, donor, request.width, [&](const Index3& node, double weight) {
      const StoredPatch* patch = layout_.find(discrete_.partition.owner(donor.grid, node));
      if (patch == nullptr) return;
      read(*patch, node);
      transfers.rows.add(patch->slot(node), weight);
    });
    transfers.rows.end_row(slot);
  }

  const Discretisation& discrete_;
  const OversetGrid& overset_;
  const Layout& layout_;
  const Communicator& world_;
  DataPoints& data_points_;
  ConstraintPlan plan_;
  SlotSet has_data_;
  std::size_t next_donor_ = 0;
  std::unordered_map<WallKey, int, WallKeyHash> fetched_;  ///< scratch slots of the patch in hand
  std::vector<std::vector<double>> asked_;                 ///< requests, by rank
  std::vector<std::pair<std::size_t, int>> awaited_;       ///< entries of `sums`, and their senders
};

}  // namespace

int DataPoints::number(const Discretisation& discrete, int grid, int face, const Index3& node,
                       WallPart part) {
  const DiscreteGrid& owner = discrete.grids[grid];
  const Boundary* wall = owner.boundary(face);
  if (part == WallPart::data && !wall->data) return zero;
  Index3 lowest = node;
  int place = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (axis == face / 2) continue;
    const int within = node[axis] & (side - 1);
    lowest[axis] -= within;
    place = place * side + within;
  }
  const auto [square, fresh] = squares_.try_emplace({grid, face, part, lowest});
  if (fresh) square->second.fill(-1);
  int& known = square->second[place];
  if (known < 0) {
    known = static_cast<int>(points_.size());
    const Metric metric = metric_at(*owner.mapping, to_vec3(node));
    points_.push_back({wall, owner.position(node), metric.outward_normal(face / 2, face % 2),
                       1 / norm(metric.gradient[face / 2]), part});
  }
  return known;
}

ConstraintPlan plan_constraints(const Subdomain& local, const Region& wanted,
                                DataPoints& data_points, const Communicator& world) {
  Planner planner(local, data_points, world);
  world.together([&] {
    for (std::size_t patch = 0; patch < wanted.sets.size(); ++patch) {
      planner.fill(local.layout.patches()[patch], wanted.sets[patch]);
    }
  });
  const auto requests = world.all_to_all(planner.requests());
  return std::move(planner).answer(requests);
}

}  // namespace overwave
