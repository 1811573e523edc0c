#include "io/result_pictures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "io/medium_pictures.hpp"
#include "io/pictures/figure.hpp"
#include "io/pictures/pictures.hpp"
#include "io/slabs.hpp"
#include "overset/open_sides.hpp"
#include "physics/incident_wave.hpp"

namespace overwave {
namespace {

struct SampledField {
  FieldSamples samples;
  std::vector<double> pixels;
  Peak peak;  ///< of this rank, in 3D
};

void raise_peak(const ComponentGrid& grid, const IndexBox& box, const std::vector<double>& values,
                Peak& peak) {
  const double* value = values.data();
  for_each_node(box, [&](const Index3& node) {
    if (std::abs(*value) > peak.size) peak = {std::abs(*value), grid.position(node)};
    ++value;
  });
}

Peak highest_peak(Peak own, const Communicator& world) {
  const double size = world.max(own.size);
  const double holder = world.max(own.size == size ? world.rank() : 0);
  world.broadcast(&own, sizeof own, static_cast<int>(holder));
  return own;
}

/// Each rank adds its own patches, a slab at a time, so only pixels travel.
SampledField sample_pixels(const Discretisation& discrete, const OversetGrid& overset,
                           const SlabValues& values_of, const std::vector<Slice>& slices,
                           const Communicator& world) {
  SampledField field;
  world.together([&] {
    field.samples = plan_samples(overset, slices);
    field.pixels.resize(field.samples.pixels);
    const std::vector<Patch>& patches = discrete.partition.patches;
    for (int patch = 0; patch < static_cast<int>(patches.size()); ++patch) {
      if (patches[patch].rank != world.rank()) continue;
      const int grid = patches[patch].grid;
      for (Slab slab : slabs_of(discrete, patch, Seam::open)) {
        slab.nodes = intersection(slab.nodes, overset.grids[grid].nodes);
        if (slab.nodes.empty()) continue;
        const std::vector<double> values = values_of(slab);
        add_patch(overset, field.samples, grid, slab.nodes, values.data(), field.pixels);
        if (overset.dimension == 3) raise_peak(overset.grids[grid], slab.nodes, values, field.peak);
      }
    }
  });
  world.sum(field.pixels.data(), field.samples.pixels);
  return field;
}

}  // namespace

std::string picture_title(const CaseSpec& spec) {
  return spec.title.empty() ? spec.name : spec.title;
}

void write_grid_picture(const Path& path, const CaseSpec& spec, const Discretisation& discrete,
                        const Communicator& world) {
  on_root(world, [&] {
    draw_grid(stated_part(discrete.overset), picture_title(spec), path.string());
    if (has_medium_picture(discrete))
      draw_medium(discrete, picture_title(spec), (path.parent_path() / "medium.png").string());
  });
}

void write_field_pictures(const Path& path, const CaseSpec& spec, const Discretisation& discrete,
                          const std::vector<std::string>& labels, const FieldList& field_of,
                          bool is_signed, const Communicator& world) {
  const OversetGrid overset = stated_part(discrete.overset);
  std::vector<Slice> slices;
  world.together([&] { slices = choose_slices(overset); });
  std::vector<pictures::Canvas> canvases;
  for (std::size_t n = 0; n < labels.size(); ++n) {
    const SlabValues values = field_of(n);
    SampledField field = sample_pixels(discrete, overset, values, slices, world);
    if (discrete.overset.dimension == 3) {
      const Peak peak = highest_peak(field.peak, world);
      const auto moved = move_blank_slices(field.samples, field.pixels, peak);
      if (world.max(moved ? 1 : 0) > 0) {
        field = sample_pixels(discrete, overset, values, moved.value_or(slices), world);
      }
    }
    on_root(world, [&] {
      mark_interfaces(discrete, field.samples);
      pictures::Range range = pictures::value_range(field.pixels);
      if (!is_signed) range.low = 0;
      canvases.push_back(pictures::field_canvas(overset, field.samples, field.pixels, range,
                                                labels.size() > 2 ? labels[n] : picture_title(spec),
                                                labels.size() > 2 ? "u" : labels[n]));
    });
  }
  on_root(world, [&] {
    if (canvases.size() == 1) return canvases.front().save(path.string());
    const double columns = std::sqrt(1.3 * static_cast<double>(canvases.size()) *
                                     canvases.front().height() / canvases.front().width());
    pictures::save_sheet(
        canvases,
        std::clamp(static_cast<int>(std::lround(columns)), 1, static_cast<int>(canvases.size())),
        path.string());
  });
}

void write_field_picture(const Path& path, const CaseSpec& spec, const Discretisation& discrete,
                         const Stepper& stepper, const Communicator& world,
                         const std::string& label) {
  write_field_pictures(
      path, spec, discrete,
      {label.empty()
           ? fmt::format("u{} at t = {:.6g}", output_qualifier(discrete.problem), stepper.time())
           : label},
      current_field(discrete, stepper), true, world);
}

}  // namespace overwave
