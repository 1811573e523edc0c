#include "time/discretise.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "core/setup_stage.hpp"
#include "discrete/cut/cut_boxes.hpp"
#include "discrete/layer_choice.hpp"
#include "discrete/media/losses.hpp"
#include "discrete/self_adjoint/choice.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/bodies/place_bodies.hpp"
#include "overset/open_sides.hpp"
#include "overset/small_boxes.hpp"
#include "physics/incident_wave.hpp"
#include "time/input_checks.hpp"
#include "time/medium_plan.hpp"
#include "time/planner.hpp"
#include "time/spacing_advice.hpp"

namespace overwave {
namespace {

constexpr const char* body_advice =
    "A [[body]] needs no grid of its own, and may have gaps of any width.";

void warn_about_grids(Discretisation& discrete) {
  const double limit = explicit_limit(discrete.plan.scheme.accuracy);
  std::set<int> warned;
  for (std::size_t number = 0; number < discrete.grids.size(); ++number) {
    const DiscreteGrid& grid = discrete.grids[number];
    std::string warning;
    if (discrete.overset.masks[number].discretisation.empty()) {
      warning = "is not used: later grids cover it, or it lies outside the domain";
    } else if (!discrete.plan.implicit[number] && discrete.plan.cfl[number] > limit + 1e-9) {
      warning = fmt::format("is explicit at CFL {:.3g}, above the stable limit of {:.3g}",
                            discrete.plan.cfl[number], limit);
    }
    if (!warning.empty() && warned.insert(grid.family).second) {
      discrete.warnings.push_back(
          fmt::format(R"({}: grid "{}" {})", grid.origin, grid.name, warning));
    }
  }
}

/// Where blocks have different solvers, the report's one line for the solver does not say enough.
void note_mixed_solvers(Discretisation& discrete) {
  const std::vector<int> iterated = krylov_grids(discrete.plan);
  const std::vector<ImplicitBlock>& blocks = discrete.plan.blocks;
  if (std::none_of(blocks.begin(), blocks.end(), [](const auto& block) { return block.direct; }))
    return;
  std::set<int> noted;
  for (const int number : iterated) {
    const DiscreteGrid& grid = discrete.grids[number];
    if (!noted.insert(grid.family).second) continue;
    discrete.notes.push_back(
        fmt::format(R"(grid "{}" is solved by GMRES, not by factors)", grid.name));
  }
}

/// The layers of each grid, if these are the implicit ones.
std::vector<LayerChoice> layers_for(const Discretisation& discrete,
                                    const std::vector<bool>& implicit) {
  std::vector<LayerChoice> layers;
  for (int grid = 0; grid < static_cast<int>(implicit.size()); ++grid)
    layers.push_back(choose_layers(discrete.problem, discrete.overset, grid, implicit[grid]));
  return layers;
}

NodeEstimate nodes_with_layers(const OversetGrid& overset, const std::vector<LayerChoice>& layers) {
  NodeEstimate nodes;
  for (std::size_t n = 0; n < layers.size(); ++n) {
    ComponentGrid grid = overset.grids[n];
    const LayerSizes& sizes = layers[n].sizes;
    add_layers(grid, sizes, order_on(grid, overset.order));
    const auto size = static_cast<double>(grid.nodes.size());
    (grid.is_box() ? nodes.uniform : nodes.curvilinear) += size;
    if (!grid.is_box() && grid.mapping->repeats(0)) nodes.repeating += size;
    for (int face = 0; sizes.matched && face < 6; ++face)
      nodes.matched += sizes.cells[face] * size / grid.nodes.extent(face / 2);
  }
  return nodes;
}

/// Ghosts are images of the nodes inside, and a source or a receiver takes order + 1 lines.
void check_thickness(const ComponentGrid& grid, int order) {
  if (order_on(grid, order) == accuracy_of(order).curved) return;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (grid.periodic[axis] || grid.cells(axis) >= order) continue;
    throw InputError(grid.origin,
                     fmt::format(R"(grid "{}" has {} cells along {}, and order {} needs {})",
                                 grid.name, grid.cells(axis), "xyz"[axis], order, order),
                     "Give it more `cells`, lower domain.spacing, or use order 4.");
  }
}

/// Opens the absorbing sides, and puts the medium and the boundaries on the grids.
void add_physics(Discretisation& discrete, const std::vector<LayerChoice>& layers) {
  OversetGrid& overset = discrete.overset;
  for (std::size_t n = 0; n < overset.grids.size(); ++n) {
    ComponentGrid& grid = overset.grids[n];
    open_sides(grid, overset.masks[n], layers[n].sizes, overset.order, discrete.notes);
    if (!layers[n].note.empty()) discrete.notes.push_back(layers[n].note);
    check_thickness(grid, overset.order);
    discrete.grids.emplace_back(grid, discrete.problem);
  }
}

/// Adds the physics and plans the step. A box that turns out to be implicit cannot have matched
/// layers, so then both are done again.
NodeEstimate plan_with_layers(Discretisation& discrete, const Hardware& hardware,
                              const std::optional<EarlierRun>& earlier) {
  const Problem& problem = discrete.problem;
  const std::size_t notes = discrete.notes.size();
  const std::size_t warnings = discrete.warnings.size();
  // Only a second round needs the copy.
  const bool may_repeat = problem.scheme.stepping != Stepping::explicit_steps && open_box(problem);
  const OversetGrid stated = may_repeat ? discrete.overset : OversetGrid();
  for (std::vector<bool> implicit(discrete.overset.grids.size());;) {
    const std::vector<LayerChoice> layers = layers_for(discrete, implicit);
    const NodeEstimate nodes = nodes_with_layers(discrete.overset, layers);
    require_memory(problem, nodes, hardware);
    add_physics(discrete, layers);
    add_surveys(discrete);
    cut_boxes(discrete);
    // Factors may take half of what the fields leave.
    Hardware room = hardware;
    room.memory = (room.memory - field_memory(problem, nodes)) / 2;
    if (room.gpu) room.gpu->memory = (room.gpu->memory - device_memory(problem, nodes)) / 2;
    discrete.plan = plan_steps(discrete, room, earlier);
    check_cut_steps(discrete);
    bool again = false;
    for (std::size_t n = 0; n < layers.size(); ++n) {
      if (layers[n].sizes.matched && discrete.plan.implicit[n]) again = implicit[n] = true;
    }
    if (!again) return nodes;
    discrete.overset = stated;
    discrete.warnings.resize(warnings);
    discrete.grids.clear();
    discrete.notes.resize(notes);
  }
}

/// Small fine boxes are widened, unless that brings them too near to some other grid.
void assemble_widened(Discretisation& discrete, std::vector<ComponentGrid> grids) {
  const int order = discrete.problem.scheme.order;
  std::vector<ComponentGrid> wider = grids;
  const std::vector<std::string> notes = widen_small_boxes(wider);
  if (!notes.empty() && discrete.problem.domain.rules > GridRules::keep_sizes) {
    try {
      discrete.overset = assemble_overset(std::move(wider), order);
      discrete.notes.insert(discrete.notes.end(), notes.begin(), notes.end());
      return;
    } catch (const InputError&) {
      discrete.warnings.push_back(fmt::format(
          "{}: a small fine box has no room to be widened. Check the case with overwave stability",
          discrete.problem.file));
    }
  }
  discrete.overset = assemble_overset(std::move(grids), order);
}

/// The closures of self-adjoint walls need more room than the paper's ghost points. Where they have
/// none, the default is the paper's operator after all.
void assemble(Discretisation& discrete, std::vector<ComponentGrid> grids) {
  std::vector<ComponentGrid> chosen = grids;
  const std::vector<std::string> notes = choose_operators(discrete.problem, chosen);
  const bool optional = discrete.problem.scheme.curved_operator == OperatorType::automatic &&
                        std::any_of(chosen.begin(), chosen.end(),
                                    [](const ComponentGrid& grid) { return grid.self_adjoint(); });
  const std::size_t warnings = discrete.warnings.size();
  try {
    assemble_widened(discrete, std::move(chosen));
    discrete.notes.insert(discrete.notes.end(), notes.begin(), notes.end());
  } catch (const InputError&) {
    if (!optional) throw;
    discrete.warnings.resize(warnings);
    assemble_widened(discrete, std::move(grids));
    discrete.notes.emplace_back(
        "the skewed grids keep the paper's operator: their overlaps are too narrow for the other");
  }
}

/// Goes through every part of set-up whose success depends on the spacing.
void try_grids(const Problem& problem) {
  Discretisation discrete;
  discrete.problem = problem;
  assemble(discrete, build_grids(problem.domain, problem.scheme.order).grids);
  add_physics(discrete, layers_for(discrete, std::vector<bool>(discrete.overset.grids.size())));
}

/// The stages before the medium is surveyed. Returns the geometry's warnings.
std::vector<std::string> lay_out_grids(Discretisation& discrete, const Problem& problem,
                                       Geometry geometry) {
  discrete.problem = problem;
  discrete.notes = std::move(geometry.notes);
  discrete.warnings = problem.warnings;
  assemble(discrete, std::move(geometry.grids));
  check_maps(discrete);
  if (problem.bodies)
    add_bodies(discrete, place_bodies(*problem.bodies, discrete.overset.grids, discrete.warnings));
  return std::move(geometry.warnings);
}

/// The stages after it.
void plan_on_grids(Discretisation& discrete, const std::vector<std::string>& of_geometry, int ranks,
                   const Hardware& hardware, const std::optional<EarlierRun>& earlier) {
  const Problem& problem = discrete.problem;
  fit_losses(discrete);
  const SetupStage stage("planning the step");
  const OversetGrid& overset = discrete.overset;
  const NodeEstimate nodes = plan_with_layers(discrete, hardware, earlier);
  for (int grid = 0; grid < static_cast<int>(discrete.grids.size()); ++grid) {
    if (discrete.plan.matrix_free[grid] != MatrixFree::lines) continue;
    discrete.grids[grid].self_adjoint_order = discrete.overset.grids[grid].self_adjoint_order =
        overset.order_on(grid);
  }
  plan_losses(discrete);
  fit_incident_wave(discrete);
  check_signals(discrete);
  note_medium(discrete);
  check_walls(discrete);
  advise_on_order(discrete);
  plan_sources(discrete);

  require_memory(problem, nodes, hardware, &discrete);

  std::vector<std::vector<int>> factored;
  for (const ImplicitBlock& block : discrete.plan.blocks) {
    if (block.direct) factored.push_back(block.grids);
  }
  discrete.partition = partition_grids(overset, discrete.plan.costs, factored, ranks);
  discrete.warnings.insert(discrete.warnings.end(), of_geometry.begin(), of_geometry.end());
  warn_about_grids(discrete);
  note_mixed_solvers(discrete);
}

}  // namespace

Discretisation plan_discretisation(const Problem& problem, Geometry geometry, int ranks,
                                   const Hardware& hardware,
                                   const std::optional<EarlierRun>& earlier) {
  Discretisation discrete;
  const std::vector<std::string> warnings = lay_out_grids(discrete, problem, std::move(geometry));
  discrete.surveys = survey_medium(discrete.problem.medium, discrete.overset, Communicator());
  plan_on_grids(discrete, warnings, ranks, hardware, earlier);
  return discrete;
}

Discretisation discretise(const Problem& stated, const Communicator& world,
                          const std::optional<EarlierRun>& earlier, const std::optional<Gpu>& gpu) {
  Problem problem = stated;
  if (earlier) problem.domain.rules = earlier->grid_rules;
  const SetupStage stage;
  const Hardware hardware{available_memory(world), gpu};
  Discretisation discrete;
  const double start = processor_seconds();
  const auto advised = [&](const std::function<void()>& work) {
    world.together([&] {
      try {
        work();
      } catch (const SpacingError& error) {
        const auto advice =
            spacing_advice(problem, error, hardware.memory, processor_seconds() - start, try_grids);
        throw InputError(
            "", fmt::format("{}{} {}", error.what(), advice ? " " + *advice : "", body_advice), "");
      }
    });
  };
  std::vector<std::string> warnings;
  advised([&] {
    require_memory(problem, estimate_nodes(problem.domain, problem.scheme.order), hardware);
    warnings = lay_out_grids(discrete, problem, build_grids(problem.domain, problem.scheme.order));
  });
  discrete.surveys = survey_medium(discrete.problem.medium, discrete.overset, world);
  advised([&] { plan_on_grids(discrete, warnings, world.size(), hardware, earlier); });
  return discrete;
}

Discretisation discretise(const Problem& problem, Geometry geometry, const Communicator& world,
                          const std::optional<EarlierRun>& earlier) {
  const Hardware hardware{available_memory(world), {}};
  Discretisation discrete;
  std::vector<std::string> warnings;
  world.together([&] { warnings = lay_out_grids(discrete, problem, std::move(geometry)); });
  discrete.surveys = survey_medium(discrete.problem.medium, discrete.overset, world);
  world.together([&] { plan_on_grids(discrete, warnings, world.size(), hardware, earlier); });
  return discrete;
}

}  // namespace overwave
