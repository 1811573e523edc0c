// A rough run of points is cut into pieces a few cells long, at its corners first. A cubic is
// fitted to each piece by least squares, and a few points of the cubic replace those of the piece.
#include "geometry/outline/denoise.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "geometry/outline/corners.hpp"
#include "geometry/outline/polyline.hpp"

namespace overwave::curve {
namespace {

/// A run is rough where it changes the way that it bends this many times, in as many cells.
constexpr int rough_reversals = 12;
/// A bend counts if it would turn by this many radians in a cell; gentler ones cost no points.
constexpr double costly_turn = 0.2;
/// In cells: the highest wiggle that is smoothed, and the longest piece.
constexpr double highest_wiggle = 0.125;
constexpr double longest_piece = 4;
constexpr double least_corner = 15 * degree;

/// The point between `first` and `last` that is farthest from their chord, and its distance.
std::pair<int, double> farthest_from_chord(const Points& points, int first, int last) {
  std::pair found(first, 0.0);
  for (int k = first + 1; k < last; ++k) {
    const double distance = distance_to_segment(points[k], points[first], points[last]);
    if (distance > found.second) found = {k, distance};
  }
  return found;
}

/// The typical height of a run's wiggles, from crest to trough. Nothing if it is not rough.
std::optional<double> wiggle_height(const Points& run, double cell) {
  std::vector<int> reversals;
  double last_turn = 0;
  for (int k = 1; k + 1 < count(run); ++k) {
    const Point before = run[k] - run[k - 1];
    const Point after = run[k + 1] - run[k];
    const double turning = turn(before, after);
    if (2 * std::abs(turning) * cell < costly_turn * (std::abs(before) + std::abs(after))) continue;
    if (turning * last_turn < 0) reversals.push_back(k);
    last_turn = turning;
  }
  std::vector<double> heights;
  for (int n = 0; n + rough_reversals < count(reversals); ++n) {
    double length = 0;
    for (int m = n; m < n + rough_reversals; ++m) {
      length += std::abs(run[reversals[m + 1]] - run[reversals[m]]);
    }
    if (length > rough_reversals * cell) continue;
    heights.push_back(farthest_from_chord(run, reversals[n], reversals[n + 3]).second);
  }
  if (heights.empty()) return std::nullopt;
  const auto middle = heights.begin() + count(heights) / 2;
  std::nth_element(heights.begin(), middle, heights.end());
  return *middle;
}

/// A polynomial height over the chord of some points, in a parameter that runs from -1 to 1.
class Piece {
 public:
  Piece(const Points& run, int first, int last)
      : middle_((run[first] + run[last]) / 2.0), half_((run[last] - run[first]) / 2.0) {
    const int highest = std::clamp((last - first) / 2, 1, 3);
    // The ridge keeps the matrix definite: points may lie above one another, and a short piece
    // leaves out the higher powers.
    Eigen::Matrix4d normal = 1e-9 * Eigen::Matrix4d::Identity();
    Eigen::Vector4d right = Eigen::Vector4d::Zero();
    for (int k = first; k <= last; ++k) {
      const Point z = (run[k] - middle_) / half_;
      Eigen::Vector4d powers = Eigen::Vector4d::Zero();
      for (int n = 0; n <= highest; ++n) powers[n] = std::pow(z.real(), n);
      normal += powers * powers.transpose();
      right += z.imag() * powers;
    }
    Eigen::Vector4d::Map(height_.data()) = normal.ldlt().solve(right);
  }

  Point at(double x) const {
    const auto& [a, b, c, d] = height_;
    return middle_ + half_ * Point(x, a + x * (b + x * (c + x * d)));
  }

  Point direction(double x) const {
    return half_ * Point(1, height_[1] + x * (2 * height_[2] + 3 * x * height_[3]));
  }

  double miss(Point z) const {
    return std::abs(z - at(std::clamp(((z - middle_) / half_).real(), -1.0, 1.0)));
  }

  double length() const { return 2 * std::abs(half_); }

 private:
  Point middle_, half_;
  std::array<double, 4> height_{};
};

/// Pieces that pass within `tolerance` of every point of the run, in order.
std::vector<Piece> fit_pieces(const Points& run, double cell, double tolerance) {
  std::vector<Piece> pieces;
  std::vector<std::pair<int, int>> open{{0, count(run) - 1}};
  while (!open.empty()) {
    const auto [first, last] = open.back();
    open.pop_back();
    const double chord = std::abs(run[last] - run[first]);
    if (last == first + 1 || (chord > 0 && chord <= longest_piece * cell)) {
      const Piece piece(run, first, last);
      if (last == first + 1 || std::all_of(run.begin() + first, run.begin() + last + 1,
                                           [&](Point z) { return piece.miss(z) <= tolerance; })) {
        pieces.push_back(piece);
        continue;
      }
    }
    const auto [farthest, distance] = farthest_from_chord(run, first, last);
    const int split = distance > tolerance ? farthest : (first + last) / 2;
    open.emplace_back(split, last);
    open.emplace_back(first, split);
  }
  return pieces;
}

/// Adds the points that replace those between the run's ends. If it is a loop, they replace all.
void add_fitted(const std::vector<Piece>& pieces, bool loop, double cell, Points& points) {
  for (int n = 0; n < count(pieces); ++n) {
    const Piece& piece = pieces[n];
    const Piece& before = pieces[wrap(n - 1, count(pieces))];
    // A fit is at its worst at its ends, so they are used only to keep a corner.
    const bool corner = std::abs(turn(before.direction(1), piece.direction(-1))) > least_corner;
    if (corner && (n > 0 || loop)) points.push_back((before.at(1) + piece.at(-1)) / 2.0);
    const int samples = piece.length() > cell / 2 ? 3 : 1;
    for (int k = 0; k < samples; ++k) points.push_back(piece.at((2.0 * k + 1) / samples - 1));
  }
}

}  // namespace

std::optional<Points> denoised(const Points& points, bool closed, double spacing) {
  // The features of a body that is itself only a few cells across are not noise.
  const double cell = std::min(spacing, bounds_of(points).diagonal() / 20);
  Points chain = points;
  if (closed) chain.push_back(points.front());
  Points result;
  bool changed = false;
  for (int first = 0, last = 0; first < count(chain); first = ++last) {
    while (last + 1 < count(chain) && std::abs(chain[last + 1] - chain[last]) <= cell) ++last;
    const Points run(chain.begin() + first, chain.begin() + last + 1);
    const std::optional<double> height = wiggle_height(run, cell);
    if (!height || *height > highest_wiggle * cell) {
      result.insert(result.end(), run.begin(), run.end());
      continue;
    }
    changed = true;
    const double tolerance = std::clamp(3 * *height, cell / 50, highest_wiggle * cell);
    const bool loop = closed && run.size() == chain.size();
    if (!loop) result.push_back(run.front());
    add_fitted(fit_pieces(run, cell, tolerance), loop, cell, result);
    result.push_back(loop ? result.front() : run.back());
  }
  if (!changed) return std::nullopt;
  result = without_repeats(result);
  if (closed) result.pop_back();
  // The two sides of a very thin edge may be nearer to each other than to their fits.
  if (Polyline(result, closed).crossing()) return std::nullopt;
  return result;
}

}  // namespace overwave::curve
