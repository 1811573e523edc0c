#include "discrete/self_adjoint/choice.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <optional>
#include <set>

#include "overset/bounds.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

/// In degrees from a right angle. Beyond it, a cell is so flat that its stencil no longer reaches
/// round it.
constexpr double most_skew = 80;

struct Skew {
  double degrees = 0;
  Index3 node{};
};

Skew largest_skew(const ComponentGrid& grid) {
  Skew largest;
  if (grid.mapping->orthogonal()) return largest;
  for_each_node(grid.nodes, [&](const Index3& node) {
    const double sine = metric_at(*grid.mapping, to_vec3(node)).skew(grid.dimension);
    if (const double degrees = std::asin(sine) * 180 / pi; degrees > largest.degrees)
      largest = {degrees, node};
  });
  return largest;
}

struct Obstacle {
  std::string cause, remedy;
};

std::optional<Obstacle> obstacle_in(const ComponentGrid& grid, int order, const Skew& skew) {
  const int least_lines = order == 4 ? 8 : 3;
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const int axis = face / 2;
    if (grid.wall(axis, face % 2) == nullptr) continue;
    const Side& opposite = grid.sides[axis][1 - face % 2];
    const int lines =
        grid.nodes.extent(axis) + (opposite.wall ? 0 : std::min(opposite.room, halo_width(order)));
    if (lines >= least_lines) continue;
    return Obstacle{fmt::format("it has {} lines from its wall {}, and order {} needs {}", lines,
                                grid.sides[axis][face % 2].name, order, least_lines),
                    "Give it more cells across that wall"};
  }
  if (skew.degrees <= most_skew) return std::nullopt;
  return Obstacle{
      fmt::format("its lines are {:.0f} degrees from right angles at {}, and the limit is {:.0f}",
                  skew.degrees, describe_position(grid.position(skew.node), grid.dimension),
                  most_skew),
      "Make them cross more squarely"};
}

bool has_absorbing_side(const ComponentGrid& grid, const Problem& problem) {
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const WallTag* wall = grid.wall(face / 2, face % 2);
    if (wall != nullptr && problem.boundary(*wall).is_open()) return true;
  }
  return false;
}

/// Whether a h / b is over 1 somewhere on a wall, where h is the cell across it.
bool is_stiff(const ComponentGrid& grid, int face, const Boundary& wall) {
  bool stiff = false;
  if (wall.a * wall.b <= 0) return stiff;
  for_each_node(grid.nodes.face(face / 2, face % 2), [&](const Index3& node) {
    stiff =
        stiff || wall.a / wall.b > norm(metric_at(*grid.mapping, to_vec3(node)).gradient[face / 2]);
  });
  return stiff;
}

/// The skew, in degrees, from which the default is the self-adjoint operator. The paper's is the
/// more accurate, but on skewed lines it lets waves grow, above all at a Neumann or Robin wall. At
/// a stiff Robin wall it does so without skew. Where two walls meet, the self-adjoint one may lose
/// an order. It is the default wherever the paper's has no proof: at an impedance wall, and with a
/// density on skewed lines.
std::optional<double> least_skew(const ComponentGrid& grid, const Problem& problem) {
  if (problem.medium.varying_density && !grid.mapping->orthogonal()) return 0;
  std::set<int> walled_axes;
  bool has_flux = false, stiff = false;
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const WallTag* wall = grid.wall(face / 2, face % 2);
    if (wall == nullptr) continue;
    walled_axes.insert(face / 2);

    if (problem.boundary(*wall).admittance) return 0;
    has_flux = has_flux || problem.boundary(*wall).b != 0;
    stiff = stiff || (!grid.is_box() && problem.domain.rules > GridRules::keep_ghosts &&
                      is_stiff(grid, face, problem.boundary(*wall)));
  }
  if (walled_axes.size() != 1) return std::nullopt;
  return stiff ? 0 : has_flux ? 10 : 45;
}

}  // namespace

bool can_turn_self_adjoint(const Problem& problem, ComponentGrid grid, const GridMask& mask) {
  grid.self_adjoint_order = order_on(grid, problem.scheme.order);
  return problem.scheme.curved_operator != OperatorType::paper &&
         !obstacle_in(grid, grid.self_adjoint_order, {}) &&
         (closure_reach(grid, mask.discretisation) - mask.discretisation - mask.fringe).empty();
}

std::vector<std::string> choose_operators(const Problem& problem,
                                          std::vector<ComponentGrid>& grids) {
  const SchemeSpec& scheme = problem.scheme;
  const bool asked = scheme.curved_operator == OperatorType::self_adjoint;
  std::vector<std::string> notes;
  if (!asked && (scheme.curved_operator == OperatorType::paper || scheme.tunes_paper_step() ||
                 problem.domain.rules <= GridRules::keep_paper))
    return notes;
  std::map<const Mapping*, Skew> skews;  // which copies share
  for (ComponentGrid& grid : grids) {
    const std::optional<double> least = asked ? 0 : least_skew(grid, problem);
    if (grid.is_box() || !least) continue;
    const auto [skew, fresh] = skews.try_emplace(grid.mapping.get());
    if (fresh) skew->second = largest_skew(grid);
    if (skew->second.degrees < *least) continue;
    const int order = order_on(grid, scheme.order);
    const std::optional<Obstacle> obstacle = obstacle_in(grid, order, skew->second);
    if (obstacle && asked) {
      throw InputError(grid.origin,
                       fmt::format(R"(grid "{}" cannot take the self-adjoint operator: {})",
                                   grid.name, obstacle->cause),
                       obstacle->remedy + R"(, or set scheme.operator = "paper".)");
    }
    if (!obstacle && !has_absorbing_side(grid, problem)) {
      grid.self_adjoint_order = order;
    } else if (fresh) {
      notes.push_back(fmt::format(R"(grid "{}" keeps the paper's operator: {})", grid.name,
                                  obstacle ? obstacle->cause : "it has an absorbing side"));
    }
  }
  return notes;
}

}  // namespace overwave
