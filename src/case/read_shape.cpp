// The keys that belong to each type of grid.
#include <fmt/format.h>

#include <cmath>

#include "case/tables.hpp"

namespace overwave {
namespace {

std::array<bool, 3> read_periodic(const Entry& list, const Names& axes) {
  std::array<bool, 3> periodic{};
  for (const Entry& axis : list.items()) periodic[axis.choice(axes)] = true;
  return periodic;
}

std::array<double, 2> read_radii(const Entry& radius) {
  for (const Entry& value : radius.items(2, 2, "[inner, outer]")) value.positive();
  return radius.interval();
}

int read_box(const Entry& table, const ShapeSources& /*sources*/, GridSpec& grid) {
  BoxSpec& box = grid.shape.emplace<BoxSpec>();
  box.min = table["min"].point(0);
  const int dimension = static_cast<int>(table["min"].items().size());
  box.max = table["max"].point(dimension);
  Names axes{"x", "y", "z"};
  axes.resize(dimension);
  for (int axis = 0; axis < dimension; ++axis) {
    const double length = box.max[axis] - box.min[axis];
    if (length > 0 && std::isfinite(length)) continue;
    table[table["min"].overridden() ? "min" : "max"].fail(
        fmt::format("leaves no box: along {}, min is {} and max is {}", axes[axis], box.min[axis],
                    box.max[axis]),
        "Make max greater than min along every axis.");
  }
  if (const Entry periodic = table["periodic"]) box.periodic = read_periodic(periodic, axes);
  if (const Entry rotate = table["rotate"]) {
    box.rotate = rotate.number();
    if (box.rotate != 0 && dimension != 2) {
      rotate.fail(fmt::format("is only for 2D boxes, and this one is {}D", dimension),
                  "Remove it.");
    }
  }
  return dimension;
}

int read_annulus(const Entry& table, const ShapeSources& /*sources*/, GridSpec& grid) {
  AnnulusSpec& annulus = grid.shape.emplace<AnnulusSpec>();
  const auto [inner, outer] = read_radii(table["radius"]);
  annulus.inner = inner;
  annulus.outer = outer;
  if (const Entry z = table["z"]) annulus.z = z.interval();
  if (const Entry center = table["center"]) {
    annulus.center = center.point(annulus.z && center.items().size() == 3 ? 3 : 2);
    if (annulus.center[2] != 0)
      center.fail("has a z coordinate", "Give [x, y]: the key z places a shell along its axis.");
  }
  return annulus.z ? 3 : 2;
}

int read_sphere(const Entry& table, const ShapeSources& /*sources*/, GridSpec& grid) {
  const auto [inner, outer] = read_radii(table["radius"]);
  const Entry center = table["center"];
  grid.shape = SphereSpec{center ? center.point(3) : Vec3(), inner, outer};
  return 3;
}

std::string read_naca(const Entry& naca) {
  std::string digits = naca.is(Node::Kind::text)
                           ? naca.text()
                           : std::to_string(10000 + naca.integer(1, 9999)).substr(1);
  if (digits.size() != 4 || digits.find_first_not_of("0123456789") != std::string::npos ||
      digits.substr(2) == "00" || (digits[0] != '0' && digits[1] == '0')) {
    naca.fail("is not a NACA four-digit section",
              "Give the camber, its position and the thickness, as in \"2412\" or \"0012\".");
  }
  return digits;
}

int read_curve(const Entry& table, const ShapeSources& sources, GridSpec& grid) {
  CurveSpec& curve = grid.shape.emplace<CurveSpec>();
  const Entry points = table["points"];
  const Entry file = table["file"];
  const Entry naca = table["naca"];
  if (points && file) table.fail("has both points and file", "Keep one of them.");
  if (naca && (points || file)) table.fail("has both naca and another outline", "Keep one.");
  if (!points && !file && !naca) {
    table.fail("has no outline", "Give points = [[x, y], ...], a file, or naca = \"2412\".");
  }
  if (naca) curve.naca = read_naca(naca);
  if (file) curve.file = file.path_beside(sources.case_file);
  if (points) {
    for (const Entry& point : points.items()) curve.points.push_back(point.point(2));
    if (curve.points.size() < 2) points.fail("has too few points", "Give [[x, y], [x, y], ...].");
  }
  if (const Entry scale = table["scale"]) curve.scale = scale.positive();
  if (const Entry rotate = table["rotate"]) curve.rotate = rotate.number();
  if (const Entry center = table["center"]) curve.center = center.point(2);
  if (const Entry domain = table["domain"])
    curve.inside = domain.choice({"outside", "inside"}) == 1;
  if (const Entry closed = table["closed"]) curve.closed = closed.flag();
  if (const Entry width = table["width"]) curve.width = width.positive();
  if (const Entry radius = table["corner_radius"]) curve.corner_radius = radius.positive();
  return 2;
}

int read_plot3d(const Entry& table, const ShapeSources& sources, GridSpec& grid) {
  Plot3dSpec& plot3d = grid.shape.emplace<Plot3dSpec>();
  plot3d.file = table["file"].path_beside(sources.case_file);
  if (const Entry block = table["block"]) plot3d.block = block.integer(1, 1000000);
  if (const Entry periodic = table["periodic"])
    plot3d.periodic = read_periodic(periodic, {"i", "j", "k"});
  for (const Entry& key : {table["cells"], table["wall_spacing"]}) {
    if (key) key.fail("does not apply to a Plot3D grid", "Remove it: the file sets every point.");
  }
  return 0;
}

int read_mapped(const Entry& table, const ShapeSources& sources, GridSpec& grid) {
  const auto found = sources.mappings.find(table["name"].text());
  if (found == sources.mappings.end() || !found->second.position) {
    table.fail("is of type \"mapped\", but no mapping of its name was supplied",
               "Only a program that calls the library can. In a case file, use a Plot3D grid.");
  }
  const int dimension = found->second.dimension;
  if (dimension != 2 && dimension != 3) {
    table.fail(fmt::format("has a mapping of dimension {}", dimension), "Make it 2 or 3.");
  }
  if (const Entry first = table["wall_spacing"]) {
    first.fail("does not apply to a mapped grid", "Remove it, and stretch the mapping itself.");
  }
  grid.shape = MappedSpec{std::make_shared<const UserMapping>(found->second)};
  return dimension;
}

struct ShapeReader {
  Names keys;
  int (*read)(const Entry& table, const ShapeSources& sources, GridSpec& grid);
};

}  // namespace

int read_shape(const Entry& table, const Names& common, const ShapeSources& sources,
               GridSpec& grid) {
  const std::vector<std::pair<std::string, ShapeReader>> readers{
      {"box", {{"min", "max", "periodic", "rotate"}, read_box}},
      {"annulus", {{"center", "radius", "z"}, read_annulus}},
      {"sphere", {{"center", "radius"}, read_sphere}},
      {"curve",
       {{"points", "file", "naca", "scale", "rotate", "center", "domain", "closed", "width",
         "corner_radius"},
        read_curve}},
      {"plot3d", {{"file", "block", "periodic"}, read_plot3d}},
      {"mapped", {{}, read_mapped}}};
  return table.reader_for_type(readers, common).read(table, sources, grid);
}

}  // namespace overwave
