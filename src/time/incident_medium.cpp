// The scattered field is driven wherever the incident wave is not a solution, and nothing can drive
// it beyond an absorbing side. The wave must therefore be a solution of the medium on those sides.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "core/weights.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/bounds.hpp"
#include "overset/grid_finder.hpp"
#include "physics/incident_wave.hpp"
#include "physics/layered_wave.hpp"
#include "time/input_checks.hpp"

namespace overwave {
namespace {

/// Relative differences of the medium on the sides. The field is off by about as much.
constexpr double harmless_mismatch = 1e-3;
constexpr double most_mismatch = 1e-2;

/// Where the medium on the absorbing sides differs most from that of a wave.
struct Mismatch {
  double size = 0;
  Vec3 place;
  const DiscreteGrid* grid = nullptr;
  int face = 0;
  const char* property = "";
  double real = 0, own = 0;  ///< its values there
};

/// The wave has the medium of foot(x), but no loss unless it is `lossy`.
template <class Foot>
Mismatch mismatch_on_sides(const Discretisation& discrete, const Foot& foot, bool lossy) {
  const Medium& medium = discrete.problem.medium;
  const auto attenuation = [&](const Vec3& x) {
    return medium.loss_at(x) > 1e-7 ? medium.attenuation->value(x, {}, 0) : 0;
  };
  Mismatch worst;
  for (std::size_t n = 0; n < discrete.grids.size(); ++n) {
    const DiscreteGrid& grid = discrete.grids[n];
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      if (!is_absorbing(grid, face / 2, face % 2)) continue;
      const IndexBox side = stated_nodes(grid).face(face / 2, face % 2);
      for_each_node(discrete.overset.masks[n].discretisation.clipped(side),
                    [&](const Index3& node) {
                      const Vec3 x = grid.position(node);
                      const auto compare = [&](const char* property, double real, double own) {
                        const double size = real == own ? 0
                                            : std::isnan(real + own)
                                                ? HUGE_VAL
                                                : std::abs(real - own) / std::max(real, own);
                        if (size > worst.size) worst = {size, x, &grid, face, property, real, own};
                      };
                      compare("speed", medium.speed_at(x), medium.speed_at(foot(x)));
                      compare("density", medium.density_at(x), medium.density_at(foot(x)));
                      compare("attenuation", attenuation(x), lossy ? attenuation(foot(x)) : 0);
                    });
    }
  }
  return worst;
}

/// The smallest cell in the middle of a box with absorbing sides.
double open_cell(const Discretisation& discrete) {
  double cell = HUGE_VAL;
  for (const DiscreteGrid& grid : discrete.grids) {
    if (!grid.layer) continue;
    const IndexBox& nodes = stated_nodes(grid);
    cell = std::min(cell, cell_size(grid, 0.5 * (to_vec3(nodes.lo) + to_vec3(nodes.hi))));
  }
  return cell;
}

/// Gives a harmonic wave the layers across an axis of the box, if those fit the sides better.
void try_layers(const Discretisation& discrete, IncidentWave& wave, Mismatch& least) {
  const std::optional<double> omega = wave.signal.function->frequency();
  const std::optional<OpenBox> box = open_box(discrete.problem);
  for (int axis = 0; omega && box && axis < box->dimension; ++axis) {
    const Vec3 edge = box->edge(axis);
    const double cosine = dot(edge, wave.direction) / norm(edge);
    if (box->shape.periodic[axis] || std::abs(cosine) < 1e-6) continue;
    const FlatLayers layers(discrete.problem.medium, box->upstream_corner(wave.direction),
                            (cosine > 0 ? 1 : -1) * edge);
    const Mismatch left = mismatch_on_sides(
        discrete, [&](const Vec3& x) { return layers.foot(x); }, true);
    if (!(left.size < least.size / 2)) continue;
    if (std::abs(cosine) < 1 - 1e-9 && discrete.problem.medium.loss_at(layers.corner()) > 1e-7) {
      throw InputError(wave.origin,
                       "the wave comes in at a slant through a medium with attenuation",
                       "Send it along an axis of the box, or end the loss inside the box.");
    }
    least = left;
    wave.layered = std::make_shared<LayeredWave>(layers, *omega, wave.direction, wave.cell);
  }
}

/// A varying speed scatters the second derivative of a pulse, and that of a corner is a spike. Only
/// differences over a whole step give all of it to the steps, wherever it falls between them. They
/// are needed if they differ from those over half a step.
bool has_corners(const IncidentWave& wave, const StepPlan& plan) {
  constexpr std::int64_t steps_searched = 100000;
  const Function& signal = *wave.signal.function;
  if (signal.frequency()) return false;
  std::vector<double> samples(8);  // half a step apart, with the zeros before the pulse starts
  for (std::int64_t n = 0; n <= 2 * std::min(plan.steps, steps_searched) + 4; ++n) {
    samples.push_back(value_at(signal, static_cast<double>(n) * plan.dt / 2));
  }
  double largest = 0;
  double apart = 0;
  for (int n = 4; n + 4 < static_cast<int>(samples.size()); ++n) {
    double whole = 0;
    double half = 0;
    for (int k = -2; k <= 2; ++k) {
      whole += centred_weight(4, 2, k) * samples[n + 2 * k];
      half += 4 * centred_weight(4, 2, k) * samples[n + k];
    }
    largest = std::max(largest, std::abs(whole));
    apart = std::max(apart, std::abs(whole - half));
  }
  return apart > 0.01 * largest;
}

void fit_to_medium(Discretisation& discrete, IncidentWave& wave) {
  const Vec3 corner = open_box(discrete.problem).value().upstream_corner(wave.direction);
  wave.speed = discrete.problem.medium.speed_at(corner);
  Mismatch worst = mismatch_on_sides(
      discrete, [&](const Vec3&) { return corner; }, false);
  if (worst.size > harmless_mismatch) try_layers(discrete, wave, worst);
  if (wave.layered) {
    discrete.notes.emplace_back("the incident wave includes its reflections from flat layers");
  }
  if (worst.size <= harmless_mismatch) return;
  const std::string cause = fmt::format(
      R"(the medium reaches the absorbing side {} of grid "{}": the {} is {:.6g} at {}, but the )"
      "incident wave has {:.6g} there",
      worst.grid->sides[worst.face / 2][worst.face % 2].name, worst.grid->name, worst.property,
      worst.real, describe_position(worst.place, worst.grid->dimension), worst.own);
  if (worst.size <= most_mismatch) {
    discrete.warnings.push_back(
        fmt::format("{}: {}. What the medium scatters beyond the box is left out, so widen the box",
                    wave.origin, cause));
    return;
  }
  throw InputError(
      wave.origin, cause,
      wave.signal.function->frequency()
          ? "Only flat layers may reach such a side. They must be parallel to a side of the box, "
            "and the wave must cross them. End anything else inside the box, or use a [[source]]."
          : "A pulse cannot be sent through layers or a loss that reach such a side, but a wave "
            "with omega "
            "can. Or make the sides that a plate meets periodic, or use a [[source]].");
}

}  // namespace

void fit_incident_wave(Discretisation& discrete) {
  Problem& problem = discrete.problem;
  if (!problem.incident) return;
  IncidentWave wave = *problem.incident;
  if (!problem.domain.spacing) wave.cell = std::min(wave.cell, open_cell(discrete));
  if (!problem.medium.is_plain()) {
    fit_to_medium(discrete, wave);
    if (has_corners(wave, discrete.plan)) wave.step = discrete.plan.dt;
  }
  problem.incident = std::make_shared<IncidentWave>(std::move(wave));
}

}  // namespace overwave
