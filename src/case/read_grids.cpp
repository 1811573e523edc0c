// The keys that every grid takes, and what the grids must agree on.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "case/tables.hpp"
#include "core/limits.hpp"

namespace overwave {
namespace {

/// A name becomes an HDF5 group, a path inside XDMF, and part of a `--set` key.
void check_name(const Entry& entry) {
  const std::string& name = entry.text();
  const auto is_letter = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c >= 0x80;
  };
  const auto is_safe = [&](char c) { return is_letter(c) || c == '-' || c == '.' || c == ' '; };
  if (name.empty() || name.size() > limits::name_length || !is_letter(name.front()) ||
      name.back() == ' ' || !std::all_of(name.begin(), name.end(), is_safe)) {
    entry.fail(
        in_quotes(name) + " cannot be used in the result files",
        fmt::format(
            "Use up to {} letters, digits and _, and after the first also -, . and inner spaces.",
            limits::name_length));
  }
}

std::vector<int> read_cells(const Entry& cells, const GridSpec& grid, int dimension) {
  constexpr std::array box_forms{"[nx]", "[nx, ny]", "[nx, ny, nz]"};
  std::string form = dimension == 2 ? "[around, across]" : "[around, across, along]";
  if (std::holds_alternative<BoxSpec>(grid.shape)) form = box_forms[dimension - 1];
  if (std::holds_alternative<MappedSpec>(grid.shape))
    form = dimension == 2 ? "[ni, nj]" : "[ni, nj, nk]";
  if (std::holds_alternative<CurveSpec>(grid.shape)) form = "[along, across]";
  if (std::holds_alternative<SphereSpec>(grid.shape)) form = "[around, pole to pole, across]";
  std::vector<int> counts;
  for (const Entry& axis : cells.items(dimension, dimension, form))
    counts.push_back(axis.integer(1, limits::cells_per_axis));
  return counts;
}

void check_copy_count(const Entry& entry, double count) {
  if (count <= limits::grids_with_copies) return;
  entry.fail(fmt::format("makes {} grids, and the limit is {}", count, limits::grids_with_copies),
             "Use fewer copies.");
}

/// Offsets centred on zero, x fastest.
std::vector<Vec3> read_array(const Entry& table, int dimension) {
  table.allow({"count", "step"});
  const std::vector<Entry> counts = table["count"].items(
      dimension == 0 ? 2 : dimension, dimension == 0 ? 3 : dimension, "a count for each axis");
  const Vec3 step = table["step"].point(static_cast<int>(counts.size()));
  std::vector<Vec3> offsets(1);
  for (std::size_t axis = 0; axis < counts.size(); ++axis) {
    const int count = counts[axis].integer(1, limits::cells_per_axis);
    check_copy_count(table, static_cast<double>(offsets.size()) * count);
    const std::vector<Vec3> layer = std::exchange(offsets, {});
    for (int i = 0; i < count; ++i) {
      for (Vec3 offset : layer) {
        offset[axis] = (i - (count - 1) / 2.0) * step[axis];
        offsets.push_back(offset);
      }
    }
  }
  return offsets;
}

void read_stepping(const Entry& stepping, CaseSpec& spec) {
  const bool implicit = stepping.choice({"explicit", "implicit"}) == 1;
  spec.scheme.implicit_grids[static_cast<int>(spec.domain.grids.size())] = implicit;
  // Overriding the scheme to compare methods is routine; overriding a grid to no effect is a slip.
  const Stepping opposite = implicit ? Stepping::explicit_steps : Stepping::implicit_steps;
  if (stepping.overridden() && spec.scheme.stepping == opposite) {
    spec.warnings.push_back(stepping.origin() +
                            " has no effect unless scheme.stepping is \"spie\"");
  }
}

GridSpec read_grid(const Entry& table, const UserMappings& mappings, CaseSpec& spec) {
  GridSpec grid;
  grid.origin = table.where();
  const int dimension =
      read_shape(table, {"name", "type", "boundary", "cells", "wall_spacing", "stepping", "copies"},
                 {spec.file, mappings}, grid);
  table["name"].require("Give each grid a name, such as name = \"background\".");
  grid.name = table["name"].text();
  if (dimension != 0 && spec.domain.dimension != 0 && dimension != spec.domain.dimension) {
    table.fail(
        fmt::format("is {}D, but the grids before it are {}D", dimension, spec.domain.dimension),
        "All grids need one dimension. A box has that of its min and max; an annulus with z "
        "is 3D.");
  }
  if (dimension != 0) spec.domain.dimension = dimension;
  if (const Entry cells = table["cells"]) grid.cells = read_cells(cells, grid, dimension);
  if (dimension != 0 && grid.cells.empty() && !spec.domain.spacing) {
    table.fail("has no cell size", "Set spacing in [domain], or cells on this grid.");
  }
  if (const Entry first = table["wall_spacing"]) grid.wall_spacing = first.positive();
  if (const Entry stepping = table["stepping"]) read_stepping(stepping, spec);
  return grid;
}

}  // namespace

std::vector<Vec3> read_copies(const Entry& copies, int dimension) {
  std::vector<Vec3> offsets;
  if (copies.is(Node::Kind::table)) {
    offsets = read_array(copies, dimension);
  } else {
    for (const Entry& offset : copies.items()) {
      if (dimension != 1 && !offset.is(Node::Kind::list)) {
        copies.fail("must be a list of offsets or an array",
                    "Write [[0, 0], [1, 0]], or { count = [7, 26], step = [0.15, 0.15] }.");
      }
      offsets.push_back(offset.point(dimension));
    }
  }
  std::set<std::array<double, 3>> seen;
  for (const Vec3& offset : offsets) {
    if (!std::isfinite(norm(offset))) copies.fail("reaches too far", "Use smaller offsets.");
    if (seen.insert(offset).second) continue;
    copies.fail(fmt::format("puts two copies at the offset ({})",
                            fmt::join(offset.begin(),
                                      offset.begin() + (dimension == 0 ? 3 : dimension), ", ")),
                "Give each copy a place of its own.");
  }
  return offsets;
}

std::vector<Entry> named_tables(const Entry& list, const std::string& kind) {
  if (!list.is(Node::Kind::list))
    list.fail("must be a list of tables",
              fmt::format("Start each {0} with [[{0}]], in double brackets.", kind));
  std::vector<Entry> tables = list.items(
      1, limits::grids, fmt::format("a [[{0}]] table for each {0}, or use copies", kind));
  std::map<std::string, std::string> places;
  for (Entry& table : tables) {
    const Entry name = table["name"];
    if (!name) continue;
    check_name(name);
    if (const auto [first, is_new] = places.emplace(name.text(), name.where()); !is_new) {
      name.fail(fmt::format("{} is already used, at {}", in_quotes(name.text()), first->second),
                "Give each " + kind + " a name of its own.");
    }
    table = table.renamed(kind + "." + name.text());
  }
  return tables;
}

void read_grids(const Entry& list, const UserMappings& mappings, CaseSpec& spec) {
  list.require("A case needs at least one [[grid]].");
  const std::vector<Entry> tables = named_tables(list, "grid");
  for (const Entry& table : tables) spec.domain.grids.push_back(read_grid(table, mappings, spec));
  // Copies come second: a Plot3D grid takes its dimension from any of the others.
  double total = 0;
  for (std::size_t g = 0; g < tables.size(); ++g) {
    const Entry copies = tables[g]["copies"];
    if (copies) spec.domain.grids[g].copies = read_copies(copies, spec.domain.dimension);
    total += std::max(1.0, static_cast<double>(spec.domain.grids[g].copies.size()));
    check_copy_count(copies ? copies : tables[g], total);
  }
}

}  // namespace overwave
