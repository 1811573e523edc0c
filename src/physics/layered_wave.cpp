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

double FlatLayers::speed_at(const Vec3& x) const {
  // Along a coordinate axis this keeps every bit of x, so a node on a jump stays on its side of it.
  const double start = dot(normal_, corner_);
  const double place = std::clamp(dot(normal_, x), start, start + thickness_);
  return medium_.speed_at(corner_ - start * normal_ + place * normal_);
}

LayeredWave::LayeredWave(FlatLayers layers, double omega, const Vec3& direction, double cell)
    : layers_(std::move(layers)), omega_(omega) {
  const Vec3& normal = layers_.normal();
  along_ = (omega / layers_.speed_at_depth(0)) * (direction - dot(direction, normal) * normal);
  const double thickness = layers_.thickness();
  const int count = static_cast<int>(std::min(std::ceil(16 * thickness / cell), 1e6));
  slices_.push_back({0, wavenumber_at(0), {}});
  for (int n = 0; n < count; ++n)
    add_slices(thickness * n / count, thickness * (n + 1) / count, 12);
  slices_.push_back({thickness, wavenumber_at(thickness), {}});
  solve();
}

std::complex<double> LayeredWave::wavenumber_at(double depth) const {
  const double k = omega_ / layers_.speed_at_depth(depth);
  return std::sqrt(std::complex(k * k - dot(along_, along_), 0.0));
}

/// A slice across which the speed changes is halved, so that a jump is found to a part of a cell.
void LayeredWave::add_slices(double from, double to, int halvings_left) {
  const double middle = (from + to) / 2;
  const double change = layers_.speed_at_depth(to) / layers_.speed_at_depth(from) - 1;
  if (halvings_left > 0 && std::abs(change) > 1e-3) {
    add_slices(from, middle, halvings_left - 1);
    add_slices(middle, to, halvings_left - 1);
  } else {
    slices_.push_back({from, wavenumber_at(middle), {}});
  }
}

LayeredWave::Profile LayeredWave::Profile::moved(double distance, std::complex<double> q) const {
  const std::complex<double> cosine = std::cos(q * distance);
  const std::complex<double> sine_over_q = q == 0.0 ? distance : std::sin(q * distance) / q;
  return {cosine * value + sine_over_q * slope, cosine * slope - q * q * sine_over_q * value};
}

/// Works back from the wave that leaves, which is the stable way through a layer where it dies out.
void LayeredWave::solve() {
  const auto scale_from = [&](std::size_t first, std::complex<double> factor) {
    for (std::size_t n = first; n < slices_.size(); ++n) {
      slices_[n].start = {factor * slices_[n].start.value, factor * slices_[n].start.slope};
    }
  };
  slices_.back().start = {1, imaginary_unit * slices_.back().q};
  for (std::size_t n = slices_.size() - 1; n-- > 0;) {
    Slice& slice = slices_[n];
    slice.start = slices_[n + 1].start.moved(slice.depth - slices_[n + 1].depth, slice.q);
    if (std::abs(slice.start.value) > 1e100) scale_from(n, 1e-100);
  }
  const Slice& before = slices_.front();
  const std::complex<double> incoming =
      (before.start.value + before.start.slope / (imaginary_unit * before.q)) / 2.0;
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
    profile = {leaving * profile.value, leaving * profile.slope};
  } else {
    profile = profile.moved(depth - slice.depth, slice.q);
  }
  return std::polar(1.0, dot(along_, offset)) *
         (std::complex(a, b * dot(along_, normal)) * profile.value +
          b * dot(layers_.normal(), normal) * profile.slope);
}

}  // namespace overwave
