// [[receiver]].
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "case/tables.hpp"
#include "core/limits.hpp"

namespace overwave {
namespace {

/// Commas and quotes are quoted in the file. Nothing can protect a name that reads as a formula.
std::string read_name(const Entry& entry) {
  const std::string& name = entry.text();
  const bool control =
      std::any_of(name.begin(), name.end(), [](unsigned char c) { return c < ' ' || c == 127; });
  if (name.empty() || name.size() > limits::name_length || control ||
      std::string_view("=+-@ ").find(name.front()) != std::string_view::npos ||
      name.back() == ' ') {
    entry.fail(in_quotes(name) + " cannot be used in the result files",
               fmt::format("Use up to {} characters, with no space at an end. A spreadsheet takes "
                           "a name that starts with =, +, - or @ for a formula.",
                           limits::name_length));
  }
  return name;
}

int read_count(const Entry& table) {
  table["count"].require("Give the number of receivers, both ends included.");
  return table["count"].integer(2, limits::receivers);
}

std::vector<Vec3> read_line(const Entry& table, int dimension) {
  table.allow({"name", "from", "to", "count"});
  const Vec3 from = table["from"].point(dimension);
  const Vec3 to = table["to"].point(dimension);
  std::vector<Vec3> points(read_count(table));
  for (std::size_t n = 0; n < points.size(); ++n) {
    const double share = static_cast<double>(n) / static_cast<double>(points.size() - 1);
    points[n] = (1 - share) * from + share * to;
  }
  return points;
}

std::vector<Vec3> read_arc(const Entry& table, int dimension) {
  table.allow({"name", "center", "radius", "angles", "count"});
  if (dimension == 1) table.fail("is an arc, but the grids are 1D", "Give position.");
  const Vec3 center = table["center"].point(dimension);
  const double radius = table["radius"].positive();
  const int count = read_count(table);
  double first = 0;
  double step = 360.0 / count;
  if (const Entry angles = table["angles"]) {
    const std::vector<Entry> ends = angles.items(2, 2, "[first, last], in degrees");
    first = ends[0].number();
    step = (ends[1].number() - first) / (count - 1);
  }
  std::vector<Vec3> points(count);
  for (int n = 0; n < count; ++n) {
    const double angle = (first + n * step) * pi / 180;
    points[n] = center + radius * Vec3(std::cos(angle), std::sin(angle));
  }
  return points;
}

/// The key that gives a table its form, and holds a point.
Entry anchor_of(const Entry& table) {
  if (table["position"]) return table["position"];
  if (table["from"] || table["to"]) return table["from"];
  if (table["center"] || table["radius"]) return table["center"];
  table.allow({"name", "position", "from", "to", "center", "radius", "angles", "count"});
  table.fail("has no position",
             "Give position; or from, to and count; or center, radius and count.");
}

std::vector<Vec3> read_points(const Entry& table, int dimension) {
  const std::string form = anchor_of(table).key();
  if (form == "from") return read_line(table, dimension);
  if (form == "center") return read_arc(table, dimension);
  table.allow({"name", "position"});
  return {table["position"].point(dimension)};
}

}  // namespace

void read_receivers(const Entry& list, CaseSpec& spec) {
  if (!list) return;
  Receivers receivers;
  std::set<std::string> taken{"time"};
  int number = 0;
  for (const Entry& table : list.items()) {
    ++number;
    const std::string stem = table["name"] ? read_name(table["name"]) : fmt::format("r{}", number);
    const std::vector<Vec3> points = read_points(table, spec.domain.dimension);
    if (receivers.points.size() + points.size() > limits::receivers) {
      table.fail(fmt::format("makes more than {} receivers", limits::receivers),
                 "Use fewer, or read the field from snapshots.");
    }
    const auto coordinates = static_cast<int>(anchor_of(table).items().size());
    for (std::size_t n = 0; n < points.size(); ++n) {
      const std::string name = points.size() == 1 ? stem : fmt::format("{}_{}", stem, n + 1);
      if (!taken.insert(name).second) {
        table.fail(in_quotes(name) + " has the name of another column of receivers.csv",
                   "Rename it.");
      }
      receivers.points.push_back({name, table.where(), points[n], coordinates});
    }
  }
  if (!receivers.points.empty()) spec.receivers = std::make_shared<Receivers>(std::move(receivers));
}

}  // namespace overwave
