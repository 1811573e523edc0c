#include "discrete/walls/ghost_rows.hpp"

#include <cmath>
#include <stdexcept>

#include "discrete/media/edges.hpp"
#include "discrete/node_roles.hpp"
#include "discrete/self_adjoint/rows.hpp"

namespace overwave {
namespace {

/// The most that a form can make of a field of unit size.
double gain(const LinearForm& form) {
  double sum = 0;
  for (const Term& term : form)
    sum += term.source.face == Source::field ? std::abs(term.weight) : 0;
  return sum;
}

}  // namespace

GhostRows::GhostRows(const DiscreteGrid& grid, const GridMask& mask, int order, double wave_speed,
                     bool reflect)
    : grid_(grid),
      mask_(mask),
      order_(grid.self_adjoint() ? 2 : accuracy_of(order).curved),
      deep_(order > accuracy_of(order).curved),
      wave_speed_(wave_speed),
      reflect_(reflect && grid.is_box()),
      rows_(OperatorRows::of_walls(grid)) {}

std::optional<Index3> GhostRows::shift_class(const Index3& node) {
  constexpr int reach = 12;  // more than any ghost reads along an axis
  if (!grid_.is_box() || grid_.relative_speed || grid_.layer) return std::nullopt;
  if (!irregular_) irregular_ = (IndexSet(grid_.nodes) - mask_.discretisation).bounds();
  Index3 key = node;
  bool periodic = false;
  for (int k = 0; k < grid_.dimension; ++k) {
    const int first = grid_.nodes.lo[k] + reach;
    if (node[k] > first && node[k] < grid_.nodes.hi[k] - reach) key[k] = first;
    periodic |= grid_.periodic[k];
  }
  const bool plain = irregular_->empty() ||
                     !(periodic || irregular_->grown(grid_.dimension, reach).contains(node));
  return plain ? std::optional(key) : std::nullopt;
}

LinearForm GhostRows::ghost(const Index3& node) {
  for (int face = 0; grid_.self_adjoint() && face < 2 * grid_.dimension; ++face) {
    const Boundary* wall = grid_.boundary(face);
    if (wall == nullptr || wall->b == 0 || depth_beyond(grid_, face, node) != flux_depth) continue;
    const Index3 on_wall = outwards(node, face, -flux_depth);
    LinearForm flux;
    add(flux, data(on_wall, face, 0), rows_.coefficients(on_wall).cell(face / 2) / wall->b);
    return flux;
  }
  const std::optional<Index3> key = shift_class(node);
  if (!key) return composed_ghost(node);
  auto pattern = patterns_.find(*key);
  if (pattern == patterns_.end()) {
    pattern = patterns_.emplace(*key, std::pair(node, composed_ghost(node))).first;
  }
  const Index3& origin = pattern->second.first;
  LinearForm form = pattern->second.second;
  for (Term& term : form) {
    for (int k = 0; k < 3; ++k) term.source.node[k] += node[k] - origin[k];
  }
  return form;
}

LinearForm GhostRows::composed_ghost(const Index3& node) {
  for (auto& [kind, known] : known_) {
    // Callers sweep along the wall, so old entries are rarely wanted again.
    if (known.size() > 20000) known.clear();
  }
  Value form = value(node, grid_.dimension, extrapolated);
  if (!form) throw std::logic_error("a ghost of grid \"" + grid_.name + "\" has no wall point");
  return *std::move(form);
}

std::optional<int> GhostRows::face_beyond(const Index3& node, int axis) const {
  if (node[axis] < grid_.nodes.lo[axis]) return 2 * axis;
  if (node[axis] >= grid_.nodes.hi[axis]) return 2 * axis + 1;
  return std::nullopt;
}

LinearForm GhostRows::data(const Index3& node, int face, int derivative) const {
  const Boundary& wall = *grid_.boundary(face);
  const double scale = std::pow(wave_speed_, -2 * derivative);
  LinearForm form;
  if (wall.data && (derivative == 0 || wall.data->frequency() != 0.0))
    form.push_back({{node, face, derivative}, scale});
  if (derivative == 0 || !wall.forced) return form;
  form.push_back({{node, face, derivative - 1, WallPart::forcing}, -scale});
  if (derivative == 2) form.push_back({{node, face, 0, WallPart::forcing_laplacian}, -scale});
  return form;
}

GhostRows::Value GhostRows::value(const Index3& unwrapped, int axis, Stage stage) {
  const Index3 node = grid_.wrapped(unwrapped);
  const Role role = role_of(grid_, mask_, node);
  if (role == Role::unused) return std::nullopt;
  if (role == Role::advanced || role == Role::interpolated) return LinearForm{{{node}, 1}};

  if (axis < grid_.dimension) {
    // The conditions of a wall see its own data and ghosts, even past a corner.
    for (const int face : {2 * axis, 2 * axis + 1}) {
      const Boundary* wall = grid_.boundary(face);
      if (wall == nullptr || wall->type == BoundaryType::exact) continue;
      const int depth = depth_beyond(grid_, face, node);
      if (depth > 0) return staged_ghost(node, face, stage);
      if (depth == 0 && wall->b == 0) return data(node, face, 0);
    }
  }
  if (role == Role::given) return data(node, *giving_face(grid_, node), 0);
  for (int other = grid_.dimension - 1;; --other) {
    const auto face = face_beyond(node, other);
    if (!face) continue;
    // Ghosts of later axes are not closed yet. They cancel where the wall is flat.
    return other > axis ? extrapolate(node, *face, order_ + 1, axis, stage)
                        : finished_ghost(node, *face);
  }
}

GhostRows::Value GhostRows::finished_ghost(const Index3& node, int face) {
  const Boundary& wall = *grid_.boundary(face);
  const int axis = face / 2;
  const int depth = depth_beyond(grid_, face, node);
  const bool dirichlet = wall.b == 0;
  // Where the speed varies, an odd image is still of fourth order, but an even one is not.
  const Index3 on_wall = outwards(node, face, -depth);
  const bool mirror =
      dirichlet || (wall.a == 0 && (!grid_.relative_speed ||
                                    (grid_.averaged && is_mirrored(grid_, on_wall, axis))));
  if (wall.is_open() || (reflect_ && !wall.is_driven() && mirror)) {
    double sign = dirichlet ? -1 : 1;
    // The field is odd in the integral of the density.
    const int lines = node[axis] - on_wall[axis];
    if (dirichlet && grid_.has_edges() && !wall.is_open() && !is_mirrored(grid_, on_wall, axis))
      sign *= span_conductance(grid_, on_wall, axis, -lines) /
              span_conductance(grid_, on_wall, axis, lines);
    if (Value image = apply({{outwards(node, face, -2 * depth), sign}}, axis, extrapolated)) {
      return image;
    }
  }
  if (deep_ && depth > order_ / 2) {
    if (Value form = continued_ghost(node, face)) return form;
  }
  const double most_gain = order_ == 2 ? 20 : dirichlet ? 80 : 200;
  const Index3 outer = rows_.stride();
  rows_.set_stride(squaring_stride(grid_, on_wall, axis));
  // In a corner the gain is large on any cells, and harmless on stout ones.
  const Value widest = is_slender(grid_, on_wall)
                           ? compatible_ghost(outwards(on_wall, face, order_ / 2), face)
                           : std::nullopt;
  Value form;
  if (widest && gain(*widest) > most_gain) form = reflected_ghost(node, face);
  if (!form) form = compatible_ghost(node, face);
  rows_.set_stride(outer);
  return form;
}

/// A ghost differs from the odd or even image by a smooth function of its depth, which is even at a
/// Dirichlet wall and odd at any other. This extrapolates that function from the first ghosts.
GhostRows::Value GhostRows::continued_ghost(const Index3& node, int face) {
  const int axis = face / 2;
  const int depth = depth_beyond(grid_, face, node);
  const bool dirichlet = grid_.boundary(face)->b == 0;
  const double sign = dirichlet ? -1 : 1;
  const Index3 on_wall = outwards(node, face, -depth);
  const int first = dirichlet ? 0 : 1, last = order_ / 2;
  Stencil inside{{outwards(on_wall, face, -depth), sign}};
  LinearForm outside;
  for (int m = first; m <= last; ++m) {
    double weight = dirichlet ? 1 : 1.0 * depth / m;
    for (int n = first; n <= last; ++n) {
      if (n != m) weight *= 1.0 * (depth * depth - n * n) / (m * m - n * n);
    }
    inside.push_back({outwards(on_wall, face, -m), (m == 0 ? 2 : -sign) * weight});
    if (m == 0) continue;
    const Value ghost = finished_ghost(outwards(on_wall, face, m), face);
    if (!ghost) return std::nullopt;
    add(outside, *ghost, weight);
  }
  Value form = apply(inside, axis, extrapolated);
  if (!form) return std::nullopt;
  add(*form, outside, 1);
  simplify(*form);
  return form;
}

/// The last resort, as in the corners of a boundary-layer grid: of low order, but bounded.
GhostRows::Value GhostRows::reflected_ghost(const Index3& node, int face) {
  const int depth = depth_beyond(grid_, face, node);
  const Index3 on_wall = outwards(node, face, -depth);
  const Index3 image = outwards(on_wall, face, -depth);
  const Boundary& wall = *grid_.boundary(face);
  if (wall.b == 0) return apply({{on_wall, 2}, {image, -1}}, face / 2, extrapolated);
  const double step =
      depth / lumped(grid_, rows_.wall_condition(on_wall, face / 2, face % 2, 2), face, 1);
  Value form = apply({{image, 1}, {on_wall, -step * wall.a}}, face / 2, extrapolated);
  if (form) add(*form, data(on_wall, face, 0), step);
  return form;
}

GhostRows::Value GhostRows::compatible_ghost(const Index3& node, int face) {
  const int axis = face / 2;
  const int depth = depth_beyond(grid_, face, node);
  const bool dirichlet = grid_.boundary(face)->b == 0;
  // One correction leaves a skewed Neumann or Robin wall at third order.
  const bool twice = !dirichlet && !grid_.mapping->orthogonal();
  const Stage last = order_ == 2 ? second_order : twice ? fourth_order_again : fourth_order;
  if (dirichlet && order_ == 4 && !grid_.is_box()) {
    // L2 u = g_tt is of fourth order too, and keeps L2 L2 a square: with the fourth-order pair,
    // errors grow with the CFL number until implicit steps blow up. Only upwinding reads layer 2.
    const auto in = [&](int lines) { return outwards(node, face, -lines); };
    const Stencil cubic{{in(1), 4}, {in(2), -6}, {in(3), 4}, {in(4), -1}};
    Value form = depth == 2 ? apply(cubic, axis, second_order) : std::nullopt;
    return form ? form : staged_ghost(node, face, second_order);
  }
  if (!dirichlet && depth == order_ / 2 + 1) {
    // Only upwinding reads this layer: the centred difference of order p + 1 vanishes.
    const auto in = [&](int lines) { return outwards(node, face, -lines); };
    const Stencil odd = order_ == 2
                            ? Stencil{{in(1), 2}, {in(3), -2}, {in(4), 1}}
                            : Stencil{{in(1), 4}, {in(2), -5}, {in(4), 5}, {in(5), -4}, {in(6), 1}};
    if (Value form = apply(odd, axis, last)) return form;
  }
  return staged_ghost(node, face, last);
}

GhostRows::Value GhostRows::staged_ghost(const Index3& node, int face, Stage stage) {
  const int axis = face / 2;
  auto& known = known_[{rows_.stride(), axis, stage}];
  if (const auto found = known.find(node); found != known.end()) return found->second;

  const int corrected_layers = stage == extrapolated ? 0 : stage == second_order ? 1 : 2;
  Value form;
  if (depth_beyond(grid_, face, node) > corrected_layers) {
    form = extrapolate(node, face, stage == extrapolated ? 3 : order_ + 1, axis, stage);
  } else {
    form = correct(node, face, stage);
    // Where the conditions reach past the interpolated points, the ghost stays extrapolated.
    if (!form) form = extrapolate(node, face, order_ + 1, axis, stage);
  }
  return known[node] = form;
}

GhostRows::Value GhostRows::correct(const Index3& node, int face, Stage stage) {
  const int axis = face / 2;
  const int depth = depth_beyond(grid_, face, node);
  const Index3 on_wall = outwards(node, face, -depth);
  const auto before = static_cast<Stage>(stage - 1);
  const std::vector<Condition> conditions = compatibility_conditions(
      rows_, on_wall, face, grid_.boundary(face)->b == 0, stage == second_order ? 2 : 4);

  // This ghost's row of the inverse of the conditions' lumped ghost weights.
  const auto weight = [&](int condition, int layer) {
    return lumped(grid_, conditions[condition].stencil, face, layer);
  };
  std::array<double, 2> inverse{1 / weight(0, 1), 0};
  if (conditions.size() == 2) {
    const double determinant = weight(0, 1) * weight(1, 2) - weight(0, 2) * weight(1, 1);
    inverse = depth == 1 ? std::array{weight(1, 2) / determinant, -weight(0, 2) / determinant}
                         : std::array{-weight(1, 1) / determinant, weight(0, 1) / determinant};
  }

  Stencil change{{node, 1}};
  LinearForm targets;
  for (std::size_t n = 0; n < conditions.size(); ++n) {
    // Weights stay apart until `simplify`, which judges cancellation by their sizes.
    for (const Weight& w : conditions[n].stencil) change.push_back({w.node, -inverse[n] * w.value});
    add(targets, data(on_wall, face, conditions[n].derivative), inverse[n]);
  }
  Value form = apply(change, axis, before);
  if (form) add(*form, targets, 1);
  return form;
}

GhostRows::Value GhostRows::extrapolate(const Index3& node, int face, int points, int axis,
                                        Stage stage) {
  for (; points > 0; --points) {
    Stencil stencil;
    for (int m = 0; m < points; ++m)
      stencil.push_back({outwards(node, face, -1 - m), lagrange_weight(points, m, -1)});
    if (Value form = apply(stencil, axis, stage)) return form;
  }
  return std::nullopt;
}

GhostRows::Value GhostRows::apply(const Stencil& stencil, int axis, Stage stage) {
  LinearForm form;
  form.reserve(2 * stencil.size());
  for (const Weight& weight : stencil) {
    const Value part = value(weight.node, axis, stage);
    if (!part) return std::nullopt;
    add(form, *part, weight.value);
  }
  simplify(form);
  return form;
}

}  // namespace overwave
