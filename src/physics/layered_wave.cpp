#include "physics/layered_wave.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace overwave {
namespace {

constexpr std::complex<double> imaginary_unit(0, 1);

}  // namespace

FlatLayers::FlatLayers(Medium medium, const Vec3& corner, const Vec3& edge)
    : medium_(std::move(medium)), corner_(corner), normal_(edge), thickness_(norm(edge)) {
  for (double& part : normal_) part /= thickness_;
}

Medium FlatLayers::medium() const {
  Medium flat = medium_;
  for (FunctionPtr* function : {&flat.varying_speed, &flat.varying_density, &flat.attenuation}) {
    if (!*function) continue;
    const auto value = [layers = *this, own = *function](const Vec3& x, const Vec3&) {
      return own->value(layers.foot(x), {}, 0);
    };
    *function = harmonic_function(value, 0, (*function)->origin());
  }
  return flat;
}

Vec3 FlatLayers::foot(const Vec3& x) const {
  // Along a coordinate axis this keeps every bit of x, so a node on a jump stays on its side of it.
  const double start = dot(normal_, corner_);
  const double place = std::clamp(dot(normal_, x), start, start + thickness_);
  return corner_ - start * normal_ + place * normal_;
}

LayeredWave::LayeredWave(FlatLayers layers, double omega, const Vec3& direction, double cell)
    : layers_(std::move(layers)), omega_(omega) {
  const Vec3& normal = layers_.normal();
  along_ =
      (omega / layers_.speed_at(layers_.corner())) * (direction - dot(direction, normal) * normal);
  const double thickness = layers_.thickness();
  const int count = static_cast<int>(std::min(std::ceil(16 * thickness / cell), 1e6));
  slices_.push_back(slice_at(0, 0));
  for (int n = 0; n < count; ++n)
    add_slices(thickness * n / count, thickness * (n + 1) / count, 12);
  slices_.push_back(slice_at(thickness, thickness));
  solve();
}

LayeredWave::Slice LayeredWave::slice_at(double depth, double inside) const {
  const Medium& medium = layers_.along_edge();
  const Vec3 x = layers_.foot(layers_.corner() + inside * layers_.normal());
  const double k = omega_ / medium.speed_at(x), level = medium.loss_at(x);
  const std::complex<double> chi = level > 0 ? medium.law.susceptibility(level, omega_) : 0;
  return {depth,
          std::sqrt(k * k * (1.0 + chi) - dot(along_, along_)),
          medium.density_at(x) / medium.density,
          {}};
}

/// A slice across which the medium changes is halved, so that a jump is found to a part of a cell.
void LayeredWave::add_slices(double from, double to, int halvings_left) {
  const double middle = (from + to) / 2;
  const Slice low = slice_at(from, from), high = slice_at(to, to);
  const double change =
      std::abs(high.q * high.q - low.q * low.q) / (2 * (std::norm(low.q) + dot(along_, along_))) +
      std::abs(high.density / low.density - 1);
  if (halvings_left > 0 && change > 1e-3) {
    add_slices(from, middle, halvings_left - 1);
    add_slices(middle, to, halvings_left - 1);
  } else {
    slices_.push_back(slice_at(from, middle));
  }
}

LayeredWave::Profile LayeredWave::Profile::moved(double distance, std::complex<double> q,
                                                 double density) const {
  const std::complex<double> cosine = std::cos(q * distance);
  const std::complex<double> sine_over_q = q == 0.0 ? distance : std::sin(q * distance) / q;
  return {cosine * value + sine_over_q * density * flux,
          cosine * flux - q * q * sine_over_q * value / density};
}

/// Works back from the wave that leaves, which is the stable way through a layer where it dies out.
void LayeredWave::solve() {
  const auto scale_from = [&](std::size_t first, std::complex<double> factor) {
    for (std::size_t n = first; n < slices_.size(); ++n) {
      slices_[n].start = {factor * slices_[n].start.value, factor * slices_[n].start.flux};
    }
  };
  slices_.back().start = {1, imaginary_unit * slices_.back().q / slices_.back().density};
  for (std::size_t n = slices_.size() - 1; n-- > 0;) {
    Slice& slice = slices_[n];
    slice.start =
        slices_[n + 1].start.moved(slice.depth - slices_[n + 1].depth, slice.q, slice.density);
    if (std::abs(slice.start.value) > 1e100) scale_from(n, 1e-100);
  }
  const Slice& before = slices_.front();
  const std::complex<double> incoming =
      (before.start.value + before.density * before.start.flux / (imaginary_unit * before.q)) / 2.0;
  scale_from(0, 1.0 / incoming);
}

std::complex<double> LayeredWave::on_wall(double a, double b, const Vec3& x,
                                          const Vec3& normal) const {
  const Vec3 offset = x - layers_.corner();
  const double depth = dot(layers_.normal(), offset);
  const auto after = std::upper_bound(slices_.begin() + 1, slices_.end(), depth,
                                      [](double s, const Slice& slice) { return s < slice.depth; });
  const Slice& slice = *(after - 1);
  Profile profile = slice.start;
  if (after == slices_.end()) {
    const std::complex<double> leaving = std::exp(imaginary_unit * slice.q * (depth - slice.depth));
    profile = {leaving * profile.value, leaving * profile.flux};
  } else {
    profile = profile.moved(depth - slice.depth, slice.q, slice.density);
  }
  return std::polar(1.0, dot(along_, offset)) *
         (std::complex(a, b * dot(along_, normal)) * profile.value +
          b * dot(layers_.normal(), normal) * slice.density * profile.flux);
}

}  // namespace overwave
