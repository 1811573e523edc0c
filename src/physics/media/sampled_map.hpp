#pragma once

#include <array>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "core/index_box.hpp"
#include "overwave/error.hpp"
#include "physics/function.hpp"

namespace overwave {

/// The places of samples on a regular grid.
struct SampleLattice {
  int dimension = 0;
  Index3 counts{1, 1, 1};
  Vec3 origin, spacing;

  IndexBox all() const { return {{}, counts}; }
  Vec3 max() const;
};

/// A property of the medium between its samples. It is NaN outside them.
///
/// Smooth samples are joined by a cubic spline, which is of fourth order. Sharp ones, such as the
/// labels of a scan, would make that ring. Among those, a cell that holds a jump takes its nearest
/// sample, and any other cell is linear.
///
/// A large map is read in tiles as they are needed, and only the latest are kept.
class SampledMap final : public Function {
 public:
  /// Returns a box of samples, x fastest. Throws InputError if it cannot, or if one is out of
  /// range.
  using Read = std::function<std::vector<double>(const IndexBox&)>;

  /// There are at least two samples an axis. If they are `positive`, their logarithms are
  /// interpolated. `file` is empty if they are from memory. Throws InputError as `read` does, for a
  /// map that is small enough to be read at once.
  SampledMap(const SampleLattice& lattice, Read read, bool positive, std::string file,
             std::string origin);

  double value(const Vec3& x, const Vec3& normal, double t) const override;
  std::optional<double> frequency() const override { return 0.0; }
  std::complex<double> amplitude(const Vec3& x, const Vec3& normal) const override {
    return value(x, normal, 0);
  }

  const std::string& file() const { return file_; }
  const SampleLattice& lattice() const { return lattice_; }
  /// Throws what reading a tile has met, if anything. Such a tile is NaN.
  void check() const;

 private:
  struct MapTile;
  using TilePtr = std::shared_ptr<const MapTile>;

  TilePtr load(const IndexBox& box) const;
  const MapTile& tile_of(const Index3& cell) const;

  SampleLattice lattice_;
  Read read_;
  bool positive_;
  std::string file_;
  std::uint64_t identity_;
  TilePtr whole_;
  mutable std::mutex mutex_;
  mutable std::map<Index3, TilePtr> tiles_;
  mutable std::deque<Index3> ages_;
  mutable std::optional<InputError> fault_;
};

/// Null for a function of another kind.
inline const SampledMap* as_map(const FunctionPtr& function) {
  return dynamic_cast<const SampledMap*>(function.get());
}

}  // namespace overwave
