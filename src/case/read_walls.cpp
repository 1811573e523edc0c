// The [boundary.NAME] tables, and which side of which grid has which condition.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/tables.hpp"
#include "core/limits.hpp"
#include "geometry/bodies/body.hpp"
#include "overwave/error.hpp"
#include "physics/media/admittance.hpp"

namespace overwave {
namespace {

using NamedBoundaries = std::map<std::string, Boundary>;

const Names& type_names() {
  static const Names names{"dirichlet", "neumann",   "robin",
                           "exact",     "absorbing", "impedance"};  // as in BoundaryType
  return names;
}

const FunctionPtr& exact_solution(const Entry& user, const CaseSpec& spec) {
  if (!spec.exact) {
    user.fail("is \"exact\", but the case has no exact solution",
              "Add an [exact] table, or give the wall other data.");
  }
  return spec.exact;
}

/// The condition of this type with zero data; the coefficients of a Robin wall are left to set.
Boundary of_type(const Entry& type, const CaseSpec& spec) {
  const auto kind = static_cast<BoundaryType>(type.choice(type_names()));
  if (kind == BoundaryType::neumann || kind == BoundaryType::impedance)
    return {kind, 0, 1, nullptr, {}};
  return {kind, 1, 0, kind == BoundaryType::exact ? exact_solution(type, spec) : nullptr, {}};
}

double read_absorption(const Entry& absorption) {
  const double value = absorption.number();
  if (value < 0 || value > 1)
    absorption.fail(fmt::format("is {:g}, which is outside 0 to 1", value),
                    "Give the share of the energy that the wall takes at normal incidence.");
  return value;
}

Admittance read_absorption_table(const Entry& table) {
  table.allow({"frequencies", "values"});
  std::vector<double> frequencies, values;
  for (const Entry& item : table["frequencies"].items(1, 200, "a list of frequencies")) {
    if (!frequencies.empty() && item.positive() <= frequencies.back())
      item.fail("does not rise", "List each frequency once, from low to high.");
    frequencies.push_back(item.positive());
  }
  for (const Entry& item :
       table["values"].items(frequencies.size(), frequencies.size(), "one for each frequency"))
    values.push_back(read_absorption(item));
  Admittance wall = fit_admittance(frequencies, values);
  wall.note = fmt::format("{} is fitted to {:.3f} by {} resonance{}", table.origin(), wall.error,
                          wall.resonances.size(), wall.resonances.size() == 1 ? "" : "s");
  return wall;
}

/// Null for a wall that takes nothing.
std::shared_ptr<const Admittance> read_admittance(const Entry& table) {
  const Entry impedance = table["impedance"], absorption = table["absorption"];
  if (impedance && absorption)
    absorption.fail("is given together with impedance", "Keep one of the two.");
  if (!absorption) impedance.require("Give the impedance over rho c, or the absorption.");
  Admittance wall;
  if (absorption.is(Node::Kind::table)) {
    wall = read_absorption_table(absorption);
  } else {
    wall.constant =
        absorption ? admittance_for(read_absorption(absorption)) : 1 / impedance.positive();
  }
  if (wall.constant > 1e6) impedance.fail("is under 1e-6", R"(Use type = "dirichlet".)");
  return wall.constant == 0 && wall.resonances.empty()
             ? nullptr
             : std::make_shared<Admittance>(std::move(wall));
}

/// u_t / (c zeta) of the exact solution.
FunctionPtr exact_flux(const Entry& value, const Admittance& wall, const CaseSpec& spec) {
  if (!wall.resonances.empty())
    value.fail("is \"exact\", but the absorption is a table", "Give one number for it.");
  const FunctionPtr rate = time_derivative(spec.exact, resolved_length(spec) / spec.medium.speed);
  if (!rate || !spec.medium.varying_speed)
    return sum_of(nullptr, wall.constant / spec.medium.speed, rate);
  const auto flux = [rate, medium = spec.medium, factor = wall.constant](const Vec3& x,
                                                                         const Vec3& n, double t) {
    return factor * rate->value(x, n, t) / medium.speed_at(x);
  };
  return moving_function(flux, rate->origin());
}

Boundary read_condition(const Entry& table, const CaseSpec& spec) {
  if (!table["type"])
    table.allow({"type", "value", "a", "b", "width", "cells", "layer", "impedance", "absorption"});
  Boundary wall = of_type(table["type"], spec);
  double scale = 1;
  if (wall.type == BoundaryType::exact) {
    table.allow({"type"});
    return wall;
  }
  if (wall.type == BoundaryType::absorbing) {
    table.allow({"type", "width", "cells", "layer"});
    if (const Entry width = table["width"]) wall.width = width.positive();
    if (const Entry layer = table["layer"]) {
      wall.layer = layer.choice_of<LayerType>({{"auto", LayerType::automatic},
                                               {"pml", LayerType::matched},
                                               {"supergrid", LayerType::supergrid}});
    }
    if (const Entry cells = table["cells"]) {
      if (wall.width) cells.fail("is given together with width", "Keep one of the two.");
      const bool supergrid = wall.layer == LayerType::supergrid;
      wall.cells =
          cells.integer(supergrid ? limits::fewest_supergrid_cells : limits::fewest_matched_cells,
                        limits::layer_cells);
    }
    return wall;
  }
  if (wall.type == BoundaryType::robin) {
    table.allow({"type", "value", "a", "b"});
    wall.a = table["a"].number();
    wall.b = table["b"].number();
    if (wall.b == 0) {
      scale = 1 / wall.a;
      if (!std::isfinite(scale))
        table.fail("has a = b = 0, which is no condition",
                   "Make a or b nonzero in a u + b du/dn = value.");
      wall = Boundary();
    }
  } else if (wall.type == BoundaryType::impedance) {
    table.allow({"type", "value", "impedance", "absorption"});
    wall.admittance = read_admittance(table);
  } else {
    table.allow({"type", "value"});
  }
  const Entry value = table["value"];
  const double length = resolved_length(spec);
  wall.data = value.is_word("exact")
                  ? wall_combination(exact_solution(value, spec), wall.a, wall.b, length)
                  : wall_combination(value.function(Variables::wall), scale, 0, length);
  if (wall.admittance && value.is_word("exact"))
    wall.data = sum_of(wall.data, 1, exact_flux(value, *wall.admittance, spec));
  return wall;
}

/// What a side is set to: a [boundary.NAME], a type, or a table of its own.
Boundary read_side(const Entry& side, const NamedBoundaries& named, const CaseSpec& spec) {
  if (side.is(Node::Kind::table)) return read_condition(side, spec);
  if (const auto found = named.find(side.text()); found != named.end()) return found->second;
  if (side.is_word("robin")) {
    side.fail("is \"robin\", which needs its coefficients",
              "Name a [boundary.NAME] table with type = \"robin\", a and b.");
  }
  if (side.is_word("impedance")) {
    side.fail("is \"impedance\", which needs its value",
              R"(Write { type = "impedance", impedance = 3 }, or give its absorption.)");
  }
  if (side.is_word("periodic")) {
    side.fail("cannot be \"periodic\"",
              "List the axis on the grid instead, as in periodic = [\"y\"].");
  }
  Names known = type_names();
  for (const std::string& type : known) {
    if (side.is_word(type)) return of_type(side, spec);
  }
  for (const auto& boundary : named) known.push_back(boundary.first);
  side.fail("names the unknown boundary " + in_quotes(side.text()), suggest(side.text(), known));
}

struct Sides {
  Names all, periodic;
};

Sides sides_by_axis(const std::string& axes, const std::array<bool, 3>& periodic) {
  Sides sides;
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    for (const char* end : {"min", "max"}) {
      sides.all.push_back(axes.substr(axis, 1) + end);
      if (periodic[axis]) sides.periodic.push_back(sides.all.back());
    }
  }
  return sides;
}

/// Whether an outline has ends, and which axes a Plot3D block has, shows only when they are built.
Sides sides_of(const GridSpec& grid, int dimension) {
  if (const auto* box = std::get_if<BoxSpec>(&grid.shape)) {
    return sides_by_axis(std::string("xyz").substr(0, dimension), box->periodic);
  }
  if (const auto* plot3d = std::get_if<Plot3dSpec>(&grid.shape)) {
    return sides_by_axis("ijk", plot3d->periodic.value_or(std::array<bool, 3>{}));
  }
  if (std::holds_alternative<MappedSpec>(grid.shape)) {
    return sides_by_axis(std::string("ijk", dimension), {});
  }
  if (const auto* curve = std::get_if<CurveSpec>(&grid.shape)) {
    return {curve->closed == true ? Names{"wall"} : Names{"wall", "start", "end"}, {}};
  }
  const bool is_shell = std::holds_alternative<AnnulusSpec>(grid.shape) && dimension == 3;
  return {is_shell ? Names{"inner", "outer", "zmin", "zmax"} : Names{"inner", "outer"}, {}};
}

void refuse_absorbing_sides(const Entry& boundary, const GridSpec& grid, const Problem& problem) {
  bool absorbs = grid.every_side && problem.boundary(*grid.every_side).is_open();
  for (const auto& [name, wall] : grid.walls) absorbs |= problem.boundary(wall).is_open();
  if (!absorbs) return;
  boundary.fail("is absorbing, but only the sides of a box can be",
                "Let this grid overlap a box round it, and make the sides of that absorbing.");
}

/// Otherwise a `boundary` is missing, or is a table by sides or parts.
bool is_one_condition(const Entry& boundary) {
  if (boundary.is(Node::Kind::list)) {
    boundary.fail("must be a name or a table, not a list",
                  "Write \"dirichlet\", or { SIDE = \"dirichlet\", ... }.");
  }
  return boundary && (!boundary.is(Node::Kind::table) || boundary["type"]);
}

void read_sides(const Entry& boundary, const NamedBoundaries& named, CaseSpec& spec,
                GridSpec& grid) {
  if (is_one_condition(boundary)) {
    grid.every_side = spec.add_boundary(read_side(boundary, named, spec));
    return;
  }
  const Sides sides = sides_of(grid, spec.domain.dimension);
  for (const Entry& side : boundary.members()) {
    const std::string name = lower_case(side.key());
    if (name == "others") {
      grid.every_side = spec.add_boundary(read_side(side, named, spec));
    } else if (!contains(sides.all, name)) {
      throw InputError(side.where(),
                       fmt::format("grid \"{}\" has no side {}", grid.name, in_quotes(side.key())),
                       suggest(name, sides.all));
    } else if (contains(sides.periodic, name)) {
      side.fail("is a wall on a periodic side",
                "Remove the wall, or take its axis out of periodic.");
    } else if (!grid.walls.emplace(name, spec.add_boundary(read_side(side, named, spec))).second) {
      side.fail("is given twice", "Write side names in small letters.");
    }
  }
}

NamedBoundaries read_named(const Entry& boundaries, const CaseSpec& spec) {
  const std::vector<Entry> conditions = boundaries.members();
  if (conditions.size() > limits::boundaries) {
    boundaries.fail(fmt::format("has more than {} tables", limits::boundaries),
                    "Let sides share them.");
  }
  NamedBoundaries named;
  for (const Entry& table : conditions) {
    if (!table.is(Node::Kind::table))
      table.fail(
          "is not a table",
          "Name each condition, as in [boundary.inlet], and give that name to a grid's side.");
    named[table.key()] = read_condition(table, spec);
  }
  return named;
}

}  // namespace

void read_body_walls(const Entry& boundaries, const Entry& boundary, CaseSpec& spec,
                     BodySpec& body) {
  boundary.require(R"(Give the body's wall, such as boundary = "neumann".)");
  const NamedBoundaries named = read_named(boundaries, spec);
  const auto wall_of = [&](const Entry& part) {
    const Boundary wall = read_side(part, named, spec);
    if (wall.is_open())
      part.fail("is absorbing, but only the sides of a box can be", "Give the body another wall.");
    return spec.add_boundary(wall);
  };
  if (is_one_condition(boundary)) {
    body.other_parts = wall_of(boundary);
    return;
  }
  for (const Entry& part : boundary.members()) {
    if (part.key() == "others") {
      body.other_parts = wall_of(part);
    } else {
      body.walls[part.key()] = wall_of(part);
    }
  }
}

void read_walls(const Entry& boundaries, const Entry& grids, CaseSpec& spec) {
  const NamedBoundaries named = read_named(boundaries, spec);
  const std::vector<Entry> tables = named_tables(grids, "grid");
  for (std::size_t g = 0; g < tables.size(); ++g) {
    read_sides(tables[g]["boundary"], named, spec, spec.domain.grids[g]);
    if (!std::holds_alternative<BoxSpec>(spec.domain.grids[g].shape)) {
      refuse_absorbing_sides(tables[g]["boundary"], spec.domain.grids[g], spec);
    }
  }
}

}  // namespace overwave
