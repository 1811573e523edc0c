#include "io/plot/gallery.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/pictures/figure.hpp"
#include "io/plot/animation.hpp"

namespace overwave {
namespace {

using pictures::field_canvas;
using pictures::Range;
using pictures::value_range;
using Pixels = std::vector<double>;
using Reference = std::function<double(const Vec3&)>;

std::string snapshot_name(std::size_t number) { return fmt::format("u/{}", number); }

/// Draws the datasets of a result on one set of slices.
class FieldPainter {
 public:
  /// In 3D the slices are chosen to show `dataset`.
  FieldPainter(const StoredResult& result, const OversetGrid& overset, const std::string& dataset)
      : result_(result),
        overset_(overset),
        samples_(plan_samples(overset, choose_slices(overset))) {
    if (overset.dimension < 3) return;
    const auto moved = move_blank_slices(samples_, sample(dataset), peak(dataset));
    if (moved) samples_ = plan_samples(overset, *moved);
  }

  /// The dataset less `reference`, which is taken at the nodes: between them the error of the
  /// picture's own interpolation would hide the scheme's.
  Pixels sample(const std::string& dataset, const Reference& reference = {}) const {
    Pixels pixels(samples_.pixels);
    for (int grid = 0; grid < static_cast<int>(overset_.grids.size()); ++grid) {
      if (samples_.of_grid[grid].empty()) continue;
      result_.read(grid, dataset, [&](const IndexBox& slab, std::vector<double>& values) {
        if (reference) subtract(reference, grid, slab, values);
        // The closing line of a periodic axis is not one of the grid's nodes.
        const IndexBox own = intersection(slab, overset_.grids[grid].nodes);
        for_each_node(
            own, [&](const Index3& node) { values[own.offset(node)] = values[slab.offset(node)]; });
        add_patch(overset_, samples_, grid, own, values.data(), pixels);
      });
    }
    return pixels;
  }

  pictures::Canvas paint(const Pixels& pixels, const Range& range, const std::string& title,
                         const std::string& label) const {
    return field_canvas(overset_, samples_, pixels, range, title, label);
  }

  void draw(const Pixels& pixels, const std::string& label, const std::string& name,
            Gallery& gallery) const {
    paint(pixels, value_range(pixels), gallery.title, label).save(gallery.add(name));
  }

  /// |real + i imaginary|
  void draw_size(Pixels real, const Pixels& imaginary, const std::string& label,
                 const std::string& name, Gallery& gallery) const {
    for (std::size_t n = 0; n < real.size(); ++n) real[n] = std::hypot(real[n], imaginary[n]);
    paint(real, {0, value_range(real).high}, gallery.title, label).save(gallery.add(name));
  }

  int dimension() const { return overset_.dimension; }

 private:
  /// Only at the corners of the cells that the slices cut, since a series is dear to sum.
  void subtract(const Reference& reference, int number, const IndexBox& slab,
                std::vector<double>& values) const {
    const ComponentGrid& grid = overset_.grids[number];
    const IndexBox corners{{}, {2, grid.dimension > 1 ? 2 : 1, grid.dimension > 2 ? 2 : 1}};
    std::vector<bool> seen(slab.size());
    std::vector<Index3> nodes;
    for (const Sample& sample : samples_.of_grid[number]) {
      for_each_node(corners, [&](const Index3& corner) {
        const Index3 node = grid.wrapped(shifted(sample.cell, corner));
        if (!slab.contains(node) || seen[slab.offset(node)]) return;
        seen[slab.offset(node)] = true;
        nodes.push_back(node);
      });
    }
#pragma omp parallel for schedule(dynamic, 64) if (nodes.size() > 1000)
    for (const Index3& node : nodes) values[slab.offset(node)] -= reference(grid.position(node));
  }

  Peak peak(const std::string& dataset) const {
    Peak peak;
    for (int grid = 0; grid < static_cast<int>(overset_.grids.size()); ++grid) {
      result_.read(grid, dataset, [&](const IndexBox& slab, const std::vector<double>& values) {
        for_each_node(slab, [&](const Index3& node) {
          const double size = std::abs(values[slab.offset(node)]);
          if (size > peak.size) peak = {size, overset_.grids[grid].position(node)};
        });
      });
    }
    return peak;
  }

  const StoredResult& result_;
  const OversetGrid& overset_;
  FieldSamples samples_;
};

void animate(const FieldPainter& painter, const std::vector<double>& times, Gallery& gallery) {
  const std::size_t frames = std::min<std::size_t>(times.size(), 200);
  const auto snapshot = [&](std::size_t frame) {
    return frame * (times.size() - 1) / (frames - 1);
  };
  std::vector<double> peaks;
  for (std::size_t frame = 0; frame < frames; ++frame) {
    const Pixels pixels = painter.sample(snapshot_name(snapshot(frame)));
    const bool at_rest = std::all_of(pixels.begin(), pixels.end(), [](double u) { return u == 0; });
    if (!at_rest) peaks.push_back(value_range(pixels).high);
  }
  // A pulse is highest for a moment, and would leave all other frames pale. A curve must fit.
  std::sort(peaks.begin(), peaks.end());
  const double limit = peaks.empty()              ? 1
                       : painter.dimension() == 1 ? peaks.back()
                                                  : peaks[2 * peaks.size() / 3];

  Animation animation(gallery.add("animation.gif"),
                      std::clamp(5.0 / static_cast<double>(frames), 0.05, 0.5));
  for (std::size_t frame = 0; frame < frames; ++frame) {
    animation.add(painter.paint(painter.sample(snapshot_name(snapshot(frame))), {-limit, limit},
                                gallery.title,
                                fmt::format("u at t = {:.4g}", times[snapshot(frame)])));
  }
  animation.finish();
}

void plot_snapshots(const StoredResult& result, const OversetGrid& overset,
                    const StoredCase& stored, std::size_t number, Gallery& gallery) {
  const double time = result.times()[number];
  const std::string dataset = snapshot_name(number);
  const FieldPainter painter(result, overset, dataset);
  painter.draw(painter.sample(dataset), fmt::format("u at t = {:.6g}", time), "field.png", gallery);
  if (stored.exact) {
    painter.draw(
        painter.sample(dataset, [&](const Vec3& x) { return stored.exact->value(x, {}, time); }),
        fmt::format("u − exact at t = {:.6g}", time), "error.png", gallery);
  }
  if (result.times().size() > 1) animate(painter, result.times(), gallery);
}

void plot_harmonic(const StoredResult& result, const OversetGrid& overset, const StoredCase& stored,
                   Gallery& gallery) {
  const FieldPainter painter(result, overset, "u_real");
  const Pixels real = painter.sample("u_real");
  const Pixels imaginary = painter.sample("u_imag");
  painter.draw(real, "Re u", "u_real.png", gallery);
  painter.draw(imaginary, "Im u", "u_imag.png", gallery);
  painter.draw_size(real, imaginary, "|u|", "u_abs.png", gallery);
  if (stored.exact && stored.omega > 0) {
    // Re(u e^{-i omega t}) is Re u at t = 0, and Im u a quarter of a period later.
    const auto error = [&](const char* dataset, double time) {
      return painter.sample(dataset, [&](const Vec3& x) {
        const bool steady = stored.exact->frequency() == 0.0;
        return steady && time > 0 ? 0 : stored.exact->value(x, {}, time);
      });
    };
    painter.draw_size(error("u_real", 0), error("u_imag", pi / (2 * stored.omega)), "|u − exact|",
                      "error.png", gallery);
  }

  constexpr int frames = 16;
  const double limit = std::max(value_range(real).high, value_range(imaginary).high);
  Animation animation(gallery.add("animation.gif"), 0.1);
  Pixels pixels(real.size());
  for (int frame = 0; frame < frames; ++frame) {
    const std::complex<double> turn = std::polar(1.0, 2 * pi * frame / frames);
    for (std::size_t n = 0; n < real.size(); ++n)
      pixels[n] = real[n] * turn.real() + imaginary[n] * turn.imag();
    animation.add(painter.paint(pixels, {-limit, limit}, gallery.title, "Re u exp(−iωt)"));
  }
  animation.finish();
}

}  // namespace

void plot_fields(const StoredResult& result, std::optional<int> snapshot, Gallery& gallery) {
  const auto count = static_cast<int>(result.times().size());
  if (snapshot && (*snapshot < 0 || *snapshot >= count)) {
    throw InputError(result.path(), fmt::format("there is no snapshot {}", *snapshot),
                     count == 0 ? "This result has none: leave out --snapshot."
                                : fmt::format("Give --snapshot a number from 0 to {}.", count - 1));
  }
  const StoredCase stored = read_stored_case(result, gallery.report.warnings);
  if (!stored.title.empty()) gallery.title = stored.title;
  const OversetGrid overset = read_stored_grids(result, stored);
  if (result.has("u_real")) {
    plot_harmonic(result, overset, stored, gallery);
  } else if (count > 0) {
    plot_snapshots(result, overset, stored, snapshot.value_or(count - 1), gallery);
  } else {
    draw_grid(overset, gallery.title, gallery.add("grid.png"));
  }
}

}  // namespace overwave
