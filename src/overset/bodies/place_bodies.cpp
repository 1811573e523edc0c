#include "overset/bodies/place_bodies.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/files/text_file.hpp"
#include "core/limits.hpp"
#include "core/setup_stage.hpp"
#include "geometry/bodies/mesh_file.hpp"
#include "geometry/bodies/primitives.hpp"
#include "geometry/outline/place_outline.hpp"
#include "geometry/outline/polyline.hpp"
#include "overset/bodies/mend.hpp"
#include "overset/bodies/triangles.hpp"
#include "overset/grid_finder.hpp"

namespace overwave {
namespace {

Surface checked_polygon(curve::Points points, const std::string& where) {
  points = curve::without_repeats(points);
  if (points.size() > 1 && points.front() == points.back()) points.pop_back();
  std::vector<Vec3> vertices;
  for (const curve::Point point : points) vertices.push_back(curve::to_vector(point));
  if (const auto place =
          points.size() > 3 ? curve::Polyline(points, true).crossing() : std::nullopt) {
    throw InputError(
        where, "the outline crosses itself at " + describe_position(curve::to_vector(*place), 2),
        "List its points in order round it. Separate bodies may cross each other.");
  }
  Surface polygon = polygon_surface(std::move(vertices));
  if (points.size() > 2 && polygon.volume() > 1e-12 * std::pow(polygon.area(), 2)) return polygon;
  throw InputError(where, "the outline encloses nothing",
                   "Give three points or more that are not on a line. A plate needs a thickness.");
}

Surface outline_of(const std::string& path, const BodySpec& spec,
                   std::vector<std::string>& warnings) {
  const std::string ending =
      lower_case(path.substr(path.size() - std::min<std::size_t>(4, path.size())));
  if (contains({".stl", ".obj", ".ply"}, ending)) {
    throw InputError(spec.origin,
                     fmt::format(R"(body "{}" is a mesh, but the grids are 2D)", spec.name),
                     "Give the box three coordinates, or give the body an outline.");
  }
  return checked_polygon(
      curve::parse_outline(read_text_file(path, spec.origin, limits::table_bytes), path, warnings),
      path);
}

/// Before it is placed. Curved shapes get facets so small that a cell cannot tell.
Surface surface_of(const BodySpec& spec, int dimension, double cell,
                   std::vector<std::string>& warnings) {
  if (const auto* file = std::get_if<BodyFile>(&spec.shape)) {
    return dimension == 2 ? outline_of(file->path, spec, warnings)
                          : mend(read_mesh(file->path, spec.origin), file->path);
  }
  if (const auto* mesh = std::get_if<Surface>(&spec.shape)) return mend(*mesh, spec.origin);
  if (const auto* polygon = std::get_if<BodyPolygon>(&spec.shape)) {
    curve::Points points;
    for (const Vec3& x : polygon->points) points.push_back(curve::to_point(x));
    return checked_polygon(std::move(points), spec.origin);
  }
  if (const auto* box = std::get_if<BodyBox>(&spec.shape)) return box_surface(*box, dimension);
  const double unit = cell / spec.scale;
  if (const auto* cylinder = std::get_if<BodyCylinder>(&spec.shape))
    return cylinder_surface(*cylinder, unit / 4);
  return ellipsoid_surface(std::get<BodyEllipsoid>(spec.shape), dimension,
                           unit / (dimension == 2 ? 16 : 2));
}

void move_into_place(Surface& surface, const BodySpec& spec) {
  for (int axis = 0; axis < 3; ++axis) {
    const double cosine = std::cos(spec.rotate[axis] * pi / 180);
    const double sine = std::sin(spec.rotate[axis] * pi / 180);
    for (Vec3& x : surface.vertices) {
      double &a = x[(axis + 1) % 3], &b = x[(axis + 2) % 3];
      std::tie(a, b) = std::pair(cosine * a - sine * b, sine * a + cosine * b);
    }
  }
  for (Vec3& x : surface.vertices) x = spec.scale * x + spec.center;
  surface.rounding *= spec.scale;
}

std::vector<WallTag> walls_of_parts(const BodySpec& spec, const Names& parts) {
  // A mesh file's names have their spaces replaced.
  const auto plain = [](std::string name) {
    std::replace(name.begin(), name.end(), ' ', '_');
    return name;
  };
  std::map<std::string, WallTag> named;
  for (const auto& [name, wall] : spec.walls) {
    named[plain(name)] = wall;
    if (contains(parts, plain(name))) continue;
    throw InputError(spec.origin,
                     fmt::format(R"(body "{}" has no part {})", spec.name, in_quotes(name)),
                     parts.size() > 1 ? suggest(name, parts) : "Give one boundary for all of it.");
  }
  std::vector<WallTag> walls;
  for (const std::string& part : parts) {
    if (named.count(part) == 0 && !spec.other_parts) {
      throw InputError(
          spec.origin,
          fmt::format(R"(body "{}": its part {} has no boundary)", spec.name, in_quotes(part)),
          "Name it in the boundary table, or add `others` there.");
    }
    walls.push_back(named.count(part) > 0 ? named.at(part) : *spec.other_parts);
  }
  return walls;
}

/// The grids see a material by their nodes, which could miss one that is thinner than a cell.
void check_thickness(const BodySpec& spec, const Surface& surface, double cell) {
  const double thickness = 2 * surface.volume() / surface.area();
  if (thickness >= 0.9 * cell) return;
  throw InputError(
      spec.origin,
      fmt::format(
          R"(body "{}" has a material, but is only about {:.2g} thick, and the cells are {:.2g})",
          spec.name, thickness, cell),
      "Lower domain.spacing, or give it a boundary in place of the material.");
}

/// Mesh files hold no units, so millimetres are easily taken for metres.
void check_size(const BodySpec& spec, const Surface& surface, const Bounds& domain, double cell,
                std::vector<std::string>& warnings) {
  const double size = 2 * bounds_of(surface).radius(), ratio = size / (2 * domain.radius());
  const std::string finding = fmt::format(R"(body "{}" is {:.3g} across, and the grids are {:.3g})",
                                          spec.name, size, 2 * domain.radius());
  const std::string remedy = fmt::format("If it is in other units than the case, set scale = {:g}",
                                         spec.scale * (ratio > 1 ? 1e-3 : 1e3));
  const double farthest = (norm(bounds_of(surface).center() - domain.center()) + size) / cell;
  if (!(farthest < 1e7 && size > 1e-4 * cell)) {
    throw InputError(
        spec.origin,
        farthest < 1e7 || !(ratio < 30)
            ? finding
            : fmt::format(R"(body "{}" lies far outside the grids, at {})", spec.name,
                          describe_position(bounds_of(surface).center(), surface.dimension)),
        remedy + ". `center` moves it.");
  }
  if (ratio > 30 || (ratio < 2e-3 && size < cell))
    warnings.push_back(fmt::format("{}: {}. {}", spec.origin, finding, remedy));
  if (surface.rounding > 0.01 * cell) {
    warnings.push_back(fmt::format(
        R"({}: body "{}" is so far from its file's origin that single precision moves its vertices )"
        "by up to {:.2g}. Export it as text, or nearer to the origin",
        spec.origin, spec.name, surface.rounding));
  }
}

}  // namespace

Bodies place_bodies(const BodySpecs& specs, const std::vector<ComponentGrid>& grids,
                    std::vector<std::string>& warnings) {
  double cell = HUGE_VAL;
  for (const ComponentGrid& grid : grids) {
    if (grid.is_box()) cell = std::min(cell, cell_size(grid, {}));
  }
  const auto has_walls = [](const BodySpec& spec) { return !spec.material; };
  if (cell == HUGE_VAL && std::none_of(specs.list.begin(), specs.list.end(), has_walls))
    cell = cell_size(grids.front(), to_vec3(grids.front().nodes.lo));
  if (cell == HUGE_VAL) {
    throw InputError(specs.list.front().origin,
                     "a body needs a box with even cells to be cut out of",
                     "Add a [[grid]] of type \"box\" round it, without wall_spacing.");
  }
  const Bounds domain = bounds_of(grids);
  Bodies bodies;
  std::size_t facets = 0;
  for (const BodySpec& spec : specs.list) {
    const SetupStage stage(fmt::format(R"(reading body "{}")", spec.name));
    Body body{spec.name,
              spec.origin,
              spec.room,
              spec.refine,
              surface_of(spec, grids.front().dimension, cell, warnings),
              {}};
    move_into_place(body.surface, spec);
    check_size(spec, body.surface, domain, cell, warnings);
    body.material = spec.material;
    if (spec.material) {
      check_thickness(spec, body.surface, cell);
    } else {
      body.walls = walls_of_parts(spec, body.surface.parts);
    }
    facets += body.surface.facets.size() * std::max<std::size_t>(1, spec.copies.size());
    if (facets > limits::facets) {
      throw InputError(
          spec.origin,
          fmt::format("the bodies have {} facets, and the limit is {}", facets, limits::facets),
          "Use fewer copies, or coarser meshes.");
    }
    for (std::size_t n = 0; n < spec.copies.size(); ++n) {
      Body& copy = bodies.list.emplace_back(body);
      copy.name += fmt::format("-{}", n + 1);
      for (Vec3& x : copy.surface.vertices) x = x + spec.copies[n];
    }
    if (spec.copies.empty()) bodies.list.push_back(std::move(body));
  }
  return bodies;
}

}  // namespace overwave
