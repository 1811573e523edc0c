#include "discrete/media/materials.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "geometry/bodies/body.hpp"
#include "overset/bodies/interior.hpp"
#include "overset/bounds_tree.hpp"

namespace overwave {
namespace {

class Materials {
 public:
  explicit Materials(const OversetGrid& overset) : bodies_(overset.inclusions) {
    const Bounds domain = bounds_of(overset.grids);
    const double cell = cell_size(overset.grids.front(), to_vec3(overset.grids.front().nodes.lo));
    std::vector<Bounds> extents;
    for (int body = 0; body < static_cast<int>(bodies_->list.size()); ++body) {
      // Swelling it puts the nodes inside where a body just fills its box.
      Surface surface = bodies_->list[body].surface;
      const std::vector<Vec3> normals = surface.vertex_normals();
      for (std::size_t n = 0; n < normals.size(); ++n)
        surface.vertices[n] = surface.vertices[n] + 1e-7 * cell * normals[n];
      const Bounds& own = interiors_.emplace_back(surface).bounds();
      for (const Vec3& shift : image_shifts(overset.periods)) {
        const Bounds image{own.min + shift, own.max + shift};
        if (domain.distance(image.center()) > image.radius()) continue;
        images_.emplace_back(body, shift);
        extents.push_back(image);
      }
    }
    tree_ = BoundsTree(extents);
  }

  /// Null outside all bodies.
  const BodyMaterial* at(const Vec3& x) const {
    int found = -1;
    tree_.any_meeting({x, x}, [&](int image) {
      const auto& [body, shift] = images_[image];
      if (body > found && interiors_[body].contains(x - shift)) found = body;
      return false;
    });
    return found < 0 ? nullptr : &*bodies_->list[found].material;
  }

 private:
  std::shared_ptr<const Bodies> bodies_;
  std::vector<Interior> interiors_;
  std::vector<std::pair<int, Vec3>> images_;
  BoundsTree tree_;
};

}  // namespace

Medium with_materials(Medium medium, const OversetGrid& overset) {
  if (!overset.inclusions) return medium;
  const std::vector<Body>& bodies = overset.inclusions->list;
  const auto materials = std::make_shared<const Materials>(overset);
  const auto fill = [&](std::optional<double> BodyMaterial::*part, FunctionPtr& function,
                        double constant) {
    const auto sets = [&](const Body& body) { return (*body.material.*part).has_value(); };
    const auto first = std::find_if(bodies.begin(), bodies.end(), sets);
    if (first == bodies.end()) return;
    const auto value = [materials, part, round = function, constant](const Vec3& x, const Vec3&) {
      const BodyMaterial* material = materials->at(x);
      if (material != nullptr && material->*part) return *(material->*part);
      return round ? round->value(x, {}, 0) : constant;
    };
    function =
        harmonic_function(value, 0, function ? function->origin() : first->origin + ": material");
  };
  fill(&BodyMaterial::speed, medium.varying_speed, medium.speed);
  fill(&BodyMaterial::density, medium.varying_density, medium.density);
  fill(&BodyMaterial::attenuation, medium.attenuation, 0);
  if (medium.varying_density && !medium.varying_speed)
    medium.varying_speed = constant_function(medium.speed, medium.varying_density->origin());
  if (medium.attenuation) medium.law.origin = medium.attenuation->origin();
  return medium;
}

}  // namespace overwave
