// The [[body]] tables.
#include <fmt/format.h>

#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>

#include "case/tables.hpp"
#include "core/limits.hpp"
#include "geometry/bodies/body.hpp"

namespace overwave {
namespace {

Vec3 positive_sizes(const Entry& sizes, int dimension) {
  for (const Entry& size : sizes.items(dimension, dimension, "one for each axis")) size.positive();
  return sizes.point(dimension);
}

const std::vector<double>& rows_of_three(const Entry& given) {
  given.require("A mesh needs both vertices and faces.");
  const NumberArray& array = given.array();
  if (array.shape.size() != 2 || array.shape[0] < 4 || array.shape[1] != 3 ||
      array.values.size() != 3 * array.shape[0] || array.shape[0] > limits::facets)
    given.fail(fmt::format("has the shape ({})", fmt::join(array.shape, ", ")),
               "Give four or more rows of three numbers.");
  return array.values;
}

Surface read_mesh_arrays(const Entry& vertices, const Entry& faces) {
  Surface surface;
  const std::vector<double>&x = rows_of_three(vertices), &corners = rows_of_three(faces);
  for (std::size_t n = 0; n < x.size(); n += 3) {
    if (!(norm(surface.vertices.emplace_back(x[n], x[n + 1], x[n + 2])) < 1e100))
      vertices.fail(fmt::format("is not finite in row {}", n / 3), "Give finite coordinates.");
  }
  surface.facets.resize(corners.size() / 3);
  for (std::size_t n = 0; n < corners.size(); ++n) {
    if (!(corners[n] >= 0 && corners[n] < static_cast<double>(surface.vertices.size())) ||
        corners[n] != std::floor(corners[n]))
      faces.fail(fmt::format("holds {} in row {}", corners[n], n / 3),
                 "Give the numbers of vertices, from 0.");
    surface.facets[n / 3].corners[n % 3] = static_cast<int>(corners[n]);
  }
  return surface;
}

/// Returns the keys that the shape takes.
Names read_body_shape(const Entry& table, const CaseSpec& spec, BodySpec& body) {
  const int dimension = spec.domain.dimension;
  const Entry file = table["file"], points = table["points"], shape = table["shape"];
  if (const int given =
          (file ? 1 : 0) + (points ? 1 : 0) + (shape ? 1 : 0) + (table["vertices"] ? 1 : 0);
      given != 1) {
    table.fail(given == 0 ? "has no shape" : "has more than one shape",
               "Give just one of file, points and shape.");
  }
  if (file) {
    body.shape = BodyFile{file.path_beside(spec.file)};
    return {"file"};
  }
  if (const Entry vertices = table["vertices"]) {
    if (dimension != 3)
      vertices.fail("are those of a mesh, but the grids are 2D", "Give an outline as points.");
    body.shape = read_mesh_arrays(vertices, table["faces"]);
    return {"vertices", "faces"};
  }
  if (points) {
    if (dimension != 2)
      points.fail("is a polygon, but the grids are 3D", "Give a mesh file, or a shape.");
    std::vector<Vec3>& corners = body.shape.emplace<BodyPolygon>().points;
    for (const Entry& point : points.items()) corners.push_back(point.point(2));
    if (corners.size() < 3)
      points.fail("has too few points", "Give three or more, as [[x, y], ...].");
    return {"points"};
  }
  const std::size_t kind = shape.choice({"box", "ellipsoid", "cylinder"});
  if (kind == 0) body.shape = BodyBox{positive_sizes(table["size"], dimension)};
  if (kind == 1) body.shape = BodyEllipsoid{positive_sizes(table["radii"], dimension)};
  if (kind < 2) return {"shape", kind == 0 ? "size" : "radii"};
  if (dimension != 3)
    shape.fail("is a cylinder, but the grids are 2D",
               "A circle is an \"ellipsoid\" with equal radii.");
  body.shape = BodyCylinder{table["radius"].positive(), table["length"].positive()};
  return {"shape", "radius", "length"};
}

std::optional<int> read_refine(const Entry& refine, int dimension) {
  if (!refine || refine.is_word("auto")) return std::nullopt;
  const int times = refine.integer(1, dimension == 2 ? 64 : 8);
  if ((times & (times - 1)) != 0)
    refine.fail("is not a power of two", "Give \"auto\", 1, 2, 4, and so on.");
  return times;
}

BodyMaterial read_material(const Entry& body, const CaseSpec& spec) {
  const Entry table = body["material"];
  table.allow({"wave_speed", "density", "attenuation"});
  if (table.members().empty())
    table.fail("is empty", "Give its wave_speed, density or attenuation.");
  for (const char* key : {"boundary", "refine"}) {
    if (body[key])
      body[key].fail("is given together with material",
                     "Waves enter such a body, so it has no wall. Keep one of the two.");
  }
  if (body["domain"].is_word("inside"))
    body["domain"].fail("is \"inside\", but the body has a material",
                        "Give a room a boundary, and its medium in [domain].");
  BodyMaterial material;
  if (const Entry speed = table["wave_speed"]) material.speed = speed.positive();
  if (const Entry density = table["density"]) material.density = density.positive();
  if (const Entry attenuation = table["attenuation"])
    material.attenuation = attenuation.non_negative();
  if (material.attenuation > 0.0 && spec.medium.law.omega == 0)
    table["attenuation"].fail("has no frequency", "Give domain.attenuation_frequency.");
  return material;
}

BodySpec read_body(const Entry& table, const Entry& boundaries, CaseSpec& spec) {
  const Names common{"name",     "scale",    "rotate", "center", "domain",
                     "boundary", "material", "refine", "copies"};
  const auto allow = [&](Names keys) {
    keys.insert(keys.end(), common.begin(), common.end());
    table.allow(keys);
  };
  allow({"file", "points", "vertices", "faces", "shape", "size", "radii", "radius", "length"});
  const int dimension = spec.domain.dimension;
  BodySpec body;
  body.origin = table.where();
  table["name"].require("Give each body a name, such as name = \"hull\".");
  body.name = table["name"].text();
  if (dimension < 2)
    table.fail("needs a 2D or 3D box to be cut out of", "Add a [[grid]] of type \"box\".");
  if (table["material"]) body.material = read_material(table, spec);
  if (spec.scheme.order == 2 && !body.material)
    table.fail("cannot be used at order 2", "Set scheme.order to 4 or 8.");
  allow(read_body_shape(table, spec, body));
  if (const Entry scale = table["scale"]) body.scale = scale.positive();
  if (const Entry rotate = table["rotate"])
    body.rotate = dimension == 2 ? Vec3(0, 0, rotate.number()) : rotate.point(3);
  if (const Entry center = table["center"]) body.center = center.point(dimension);
  if (const Entry domain = table["domain"]) body.room = domain.choice({"outside", "inside"}) == 1;
  if (const Entry copies = table["copies"]) body.copies = read_copies(copies, dimension);
  body.refine = read_refine(table["refine"], dimension);
  if (!body.material) read_body_walls(boundaries, table["boundary"], spec, body);
  return body;
}

}  // namespace

void read_bodies(const Entry& list, const Entry& boundaries, CaseSpec& spec) {
  if (!list || (list.is(Node::Kind::list) && list.items().empty())) return;
  BodySpecs bodies;
  for (const Entry& table : named_tables(list, "body"))
    bodies.list.push_back(read_body(table, boundaries, spec));
  // No wave reaches the sides of a box round a room, so the case need not close them.
  GridSpec& first = spec.domain.grids.front();
  const auto is_room = [](const BodySpec& body) { return body.room; };
  if (std::holds_alternative<BoxSpec>(first.shape) && first.walls.empty() && !first.every_side &&
      std::any_of(bodies.list.begin(), bodies.list.end(), is_room)) {
    first.every_side = WallTag();
    bodies.first_grid_is_open = true;
  }
  spec.bodies = std::make_shared<BodySpecs>(std::move(bodies));
}

}  // namespace overwave
