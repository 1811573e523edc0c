#include "output/result_pictures.hpp"

#include <fmt/core.h>

#include <vector>

#include "output/on_root.hpp"
#include "output/pictures/pictures.hpp"
#include "output/slabs.hpp"

namespace overwave {

std::string picture_title(const CaseSpec& spec) {
  return spec.title.empty() ? spec.name : spec.title;
}

void write_grid_picture(const Path& path, const Problem& problem, const Communicator& world) {
  on_root(world, [&] { draw_grid(problem.overset, picture_title(problem.spec), path.string()); });
}

void write_field_picture(const Path& path, const Problem& problem, const Stepper& stepper,
                         const Communicator& world) {
  FieldSamples samples;
  std::vector<double> pixels;
  world.together([&] {
    samples = plan_samples(problem.overset);
    pixels.resize(samples.pixels);
    const std::vector<Patch>& patches = problem.partition.patches;
    for (int patch = 0; patch < static_cast<int>(patches.size()); ++patch) {
      if (patches[patch].rank != world.rank()) continue;
      for (const Slab& slab : slabs_of(problem, patch, Seam::open)) {
        const std::vector<double> values = field_values(problem, stepper, Level::current, slab);
        add_patch(problem.overset, samples, patches[patch].grid, slab.nodes, values.data(), pixels);
      }
    }
  });
  world.sum(pixels.data(), samples.pixels);
  on_root(world, [&] {
    draw_field(problem.overset, samples, pixels, picture_title(problem.spec),
               fmt::format("u at t = {:.6g}", stepper.time()), path.string());
  });
}

}  // namespace overwave
