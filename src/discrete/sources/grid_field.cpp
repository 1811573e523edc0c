#include "discrete/sources/grid_field.hpp"

#include "discrete/node_roles.hpp"
#include "discrete/walls/ghost_rows.hpp"

namespace overwave {
namespace {

/// The same grid with data on every wall, so that its ghosts' rows have terms for the data.
DiscreteGrid with_wall_data(DiscreteGrid grid) {
  for (std::optional<Boundary>& wall : grid.boundaries) {
    if (!wall || wall->is_open()) continue;
    wall->data = harmonic_signal(1, 1, grid.origin);
    wall->forced = false;
  }
  return grid;
}

}  // namespace

/// The walls of one copy of a grid, with the singular terms' own values as their data.
class GridField::Walls {
 public:
  Walls(const Discretisation& discrete, const Site& site, const SingularField& field)
      : grid_(discrete.grids[site.grid]),
        shift_(shift_of(discrete, site.copy)),
        driven_(with_wall_data(grid_)),
        field_(field),
        rows_(grid_, discrete.overset.masks[site.grid], discrete.overset.order_on(site.grid),
              discrete.problem.medium.speed),
        driven_rows_(driven_, discrete.overset.masks[site.grid],
                     discrete.overset.order_on(site.grid), discrete.problem.medium.speed) {}

  /// Whether a ghost lies only beyond sides through which the terms simply go on.
  bool continues_to(const Index3& ghost) const {
    for (int face = 0; face < 2 * grid_.dimension; ++face) {
      if (depth_beyond(grid_, face, ghost) > 0 && !continues_through(face)) return false;
    }
    return true;
  }

  const LinearForm& ghost(const Index3& node) {
    const auto [known, fresh] = ghosts_.try_emplace(node);
    if (fresh) known->second = (continues_to(node) ? rows_ : driven_rows_).ghost(node);
    return known->second;
  }

  /// In the compatibility conditions, each second derivative in time stands for L.
  Terms data(const Source& source) {
    if (source.derivative > 1) return {};
    const Terms g = continues_through(source.face) && grid_.boundary(source.face)->b == 0
                        ? field_.at(grid_.position(source.node) + shift_)
                        : traces_.try_emplace(source.face, grid_, shift_, source.face, field_)
                              .first->second.at(source.node);
    return source.derivative == 0 ? g : Terms(0, g[0] - g[2]);
  }

 private:
  /// The ghosts of a mirror without data are reflections, and the images give the same.
  bool continues_through(int face) const {
    const Boundary& wall = *grid_.boundary(face);
    return wall.is_open() || wall.type == BoundaryType::exact ||
           (is_mirror(grid_, face) && !wall.is_driven());
  }

  const DiscreteGrid& grid_;
  Vec3 shift_;
  DiscreteGrid driven_;
  const SingularField& field_;
  GhostRows rows_, driven_rows_;
  std::unordered_map<Index3, LinearForm, NodeHash> ghosts_;
  std::map<int, WallTrace> traces_;
};

GridField::GridField(const Discretisation& discrete, const SingularField& field)
    : discrete_(discrete), field_(field) {}

GridField::~GridField() = default;

Terms GridField::at(const Site& site) {
  const DiscreteGrid& grid = discrete_.grids[site.grid];
  const Index3& node = site.node;
  if (const Index3 wrapped = grid.wrapped(node); wrapped != node)
    return at(beside(site, site.grid, wrapped));
  auto& own = own_[{site.grid, site.copy}];
  if (const auto found = own.find(node); found != own.end()) return found->second;
  auto& filled = filled_[{site.grid, site.copy}];
  if (const auto found = filled.find(node); found != filled.end()) return found->second;

  const Role role = role_of(grid, discrete_.overset.masks[site.grid], node);
  if (role == Role::interpolated) return filled[node] = interpolated(site);
  if (role == Role::ghost) return filled[node] = ghost(site);
  if (role == Role::given) return own[node] = walls(site).data({node, *giving_face(grid, node)});
  return own[node] = field_.at(position_of(discrete_, site));
}

Terms GridField::apply(const Site& site, const Stencil& stencil) {
  Terms sum;
  for (const Weight& weight : stencil) sum = sum + weight.value * at(site.with(weight.node));
  return sum;
}

void GridField::subtract(const Site& site, const Terms& change) {
  own_[{site.grid, site.copy}][site.node] = at(site) - change;
}

Site GridField::beside(const Site& site, int grid, const Index3& node) const {
  if (discrete_.overset.periods.empty()) return {grid, node, {}};
  return nearest_site(discrete_, grid, node, position_of(discrete_, site));
}

GridField::Walls& GridField::walls(const Site& site) {
  std::unique_ptr<Walls>& known = walls_[{site.grid, site.copy}];
  if (!known) known = std::make_unique<Walls>(discrete_, site, field_);
  return *known;
}

Terms GridField::interpolated(const Site& site) {
  const Donor& donor = *discrete_.overset.masks[site.grid].donor(site.node);
  Terms sum;
  for_each_donor_node(discrete_.grids[donor.grid], donor, discrete_.overset.donor_width(),
                      [&](const Index3& node, double weight) {
                        sum = sum + weight * at(beside(site, donor.grid, node));
                      });
  return sum;
}

Terms GridField::ghost(const Site& site) {
  // Where the terms go on, a ghost reflects only what interpolation and upwinding have changed.
  const bool continued = walls(site).continues_to(site.node);
  const auto base = [&](const Site& other) {
    return continued ? field_.at(position_of(discrete_, other)) : Terms();
  };
  Terms sum = base(site);
  for (const auto& [source, weight] : walls(site).ghost(site.node)) {
    const Site from = beside(site, site.grid, source.node);
    if (source.face == Source::field) {
      sum = sum + weight * (at(from) - base(from));
    } else if (!continued) {
      sum = sum + weight * walls(from).data(source);
    }
  }
  return sum;
}

}  // namespace overwave
